//go:build !amd64 || purego

package tardy

var hasVectorKernel = false

func walkVector(_, _ *int32, _ int64, _ int32) (stop int64, first int32) {
	panic("solver: vector kernel called on a build without one")
}
