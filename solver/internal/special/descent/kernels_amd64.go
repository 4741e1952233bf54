//go:build !purego

package descent

import "golang.org/x/sys/cpu"

var hasVectorKernels = cpu.X86.HasAVX2

//go:noescape
func gatherVector(shifts, setup, index, times *int32, offset int32, count int)

//go:noescape
func shiftedCostVector(t *narrowTimeline, i, j, k int, former, latter int32) int32

//go:noescape
func sieveBeforeVector(t *narrowTimeline, out, in *int32, a, b, from, count int, join, limit int32) uint64

//go:noescape
func sieveBetweenVector(t *narrowTimeline, out, in *int32, a, b, from, count int, join, limit int32) uint64

//go:noescape
func sieveAfterVector(t *narrowTimeline, out, in *int32, a, b, from, count int, join, limit int32) uint64

//go:noescape
func sieveSwapsBeforeVector(t *narrowTimeline, arcs *narrowSwapArcs, fixed, from, count int, limit int32) uint64

//go:noescape
func sieveSwapsAfterVector(t *narrowTimeline, arcs *narrowSwapArcs, fixed, from, count int, limit int32) uint64

//go:noescape
func offsetVector(shifts, times *int32, offset int32, count int)
