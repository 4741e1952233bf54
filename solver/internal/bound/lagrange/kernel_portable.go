//go:build !amd64 || purego

package lagrange

var hasVectorKernel = false

const noKernel = "solver: vector kernel called on a build without one"

func fillBlockVector(_ *table, _ *arc, _ *uint8, _, _, _ int, _, _ int32) { panic(noKernel) }
