//go:build !amd64 || purego

package tabu

var hasVectorKernels = false

func joinTailsVector(_ *vector, _, _, _, _, _, _ int32) {
	panic("solver: vector kernel called on a build without one")
}

func costThroughVector(_ *vector, _ *orderVectors, _ int, _ *exit, _ int, _, _, _ int32) int32 {
	panic("solver: vector kernel called on a build without one")
}
