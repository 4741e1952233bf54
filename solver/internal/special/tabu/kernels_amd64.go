//go:build !purego

package tabu

import "golang.org/x/sys/cpu"

var hasVectorKernels = cpu.X86.HasAVX2

//go:noescape
func joinTailsVector(tails *vector, row, width, oneRow, oneTime, otherRow, otherTime int32)

//go:noescape
func costThroughVector(
	tails *vector, orders *orderVectors, width int, exits *exit, count int, row, time, slack int32,
) int32
