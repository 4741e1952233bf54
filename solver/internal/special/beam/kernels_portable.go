//go:build !amd64 || purego

package beam

var hasVectorKernels = false

const noKernels = "solver: vector kernel called on a build without any"

func valueStartsVector(_ *relaxation, _ *grid, _ int, _, _ float32) { panic(noKernels) }

func lowestVector(_, _, _, _ *float32, _, _ int) { panic(noKernels) }

func indexOfVector(_, _, _ *float32, _ int, _ float32) int { panic(noKernels) }

func lowerDetoursVector(_, _, _, _, _ *float32, _ int, _ float32) { panic(noKernels) }

func burdensVector(_ *float32, _ *uint32, _ *float32, _ *[ranked]step, _ int, _ float32) float32 {
	panic(noKernels)
}

func estimateVector(_ *sweep, _ *grid, _, _ *float32, _, _, _, _ float32) int { panic(noKernels) }

func spoilVector(_, _, _ *uint32, _ int) { panic(noKernels) }
