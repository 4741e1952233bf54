//go:build !amd64 || purego

package front

var hasVectorKernel = false

func relaxVector(_ *matrix, _, _ *int32, _, _ int32) (nearest, length int32) {
	panic("solver: vector kernel called on a build without one")
}
