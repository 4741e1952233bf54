//go:build !amd64 || purego

package tardy

var hasVectorKernel = false

const noKernel = "solver: vector kernel called on a build without one"

func walkVector(_, _ *int32, _ int64, _ int32) (stop int64, first int32) { panic(noKernel) }

func lowerVector(_, _ *float32, _ int, _ float32) { panic(noKernel) }

func placeVector(*[lanes]float32, *float32, *candidate, int, *float32, float32) { panic(noKernel) }
