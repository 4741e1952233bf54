//go:build !purego

package route

import "golang.org/x/sys/cpu"

var hasVectorKernels = cpu.X86.HasAVX2

//go:noescape
func lateChangeVector(s *stops, times *int64, first, last int, offset int64, way direction) int64

//go:noescape
func sumLateVector(s *stops, from, last int)

//go:noescape
func shiftVector(times *int64, count int, by int64)

//go:noescape
func boundInsertsVector(at *gaps, legs *[]int64, in *insertion, limit int64) uint

//go:noescape
func boundReversalsVector(at *gaps, legs *[]int64, limit int64) uint
