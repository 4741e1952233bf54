//go:build !amd64 || purego

package fluid

var hasVectorKernel = false

const noKernel = "solver: vector kernel called on a build without one"

func pourJobVector(_, _, _ *float64, _ int, _ float64) { panic(noKernel) }
