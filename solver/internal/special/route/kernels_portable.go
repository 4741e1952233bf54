//go:build !amd64 || purego

package route

var hasVectorKernels = false

const noKernels = "solver: vector kernel called on a build without any"

func lateChangeVector(_ *stops, _ *int64, _, _ int, _ int64, _ direction) int64 { panic(noKernels) }

func sumLateVector(_ *stops, _, _ int) { panic(noKernels) }

func shiftVector(_ *int64, _ int, _ int64) { panic(noKernels) }

func boundInsertsVector(_ *gaps, _ *[]int64, _ *insertion, _ int64) uint { panic(noKernels) }

func boundReversalsVector(_ *gaps, _ *[]int64, _ int64) uint { panic(noKernels) }
