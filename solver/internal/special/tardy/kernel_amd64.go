//go:build !purego

package tardy

import "golang.org/x/sys/cpu"

var hasVectorKernel = cpu.X86.HasAVX2

//go:noescape
func walkVector(due, room *int32, end int64, next int32) (stop int64, first int32)

//go:noescape
func lowerVector(values, others *float32, count int, price float32)

//go:noescape
func placeVector(block *[lanes]float32, rest *float32, regular *candidate, count int, prices *float32, lack float32)
