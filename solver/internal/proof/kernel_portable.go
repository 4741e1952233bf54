//go:build !amd64 || purego

package proof

var hasVectorKernel = false

const noKernel = "solver: vector kernel called on a build without one"

func fillBlockVector(_ *table, _ *arc, _ *uint8, _, _, _ int, _, _ int32) { panic(noKernel) }

func pourJobVector(_, _, _ *float64, _ int, _ float64) { panic(noKernel) }
