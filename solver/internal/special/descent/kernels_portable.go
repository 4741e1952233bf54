//go:build !amd64 || purego

package descent

var hasVectorKernels = false

const noKernels = "solver: vector kernel called on a build without any"

func gatherVector(_, _, _, _ *int32, _ int32, _ int) { panic(noKernels) }

func shiftedCostVector(_ *narrowTimeline, _, _, _ int, _, _ int32) int32 { panic(noKernels) }

func sieveBeforeVector(_ *narrowTimeline, _, _ *int32, _, _, _, _ int, _, _ int32) uint64 {
	panic(noKernels)
}

func sieveBetweenVector(_ *narrowTimeline, _, _ *int32, _, _, _, _ int, _, _ int32) uint64 {
	panic(noKernels)
}

func sieveAfterVector(_ *narrowTimeline, _, _ *int32, _, _, _, _ int, _, _ int32) uint64 {
	panic(noKernels)
}

func sieveSwapsBeforeVector(_ *narrowTimeline, _ *narrowSwapArcs, _, _, _ int, _ int32) uint64 {
	panic(noKernels)
}

func sieveSwapsAfterVector(_ *narrowTimeline, _ *narrowSwapArcs, _, _, _ int, _ int32) uint64 {
	panic(noKernels)
}

func offsetVector(_, _ *int32, _ int32, _ int) { panic(noKernels) }
