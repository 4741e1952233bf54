//go:build !purego

package beam

import "golang.org/x/sys/cpu"

var hasVectorKernels = cpu.X86.HasAVX2

//go:noescape
func valueStartsVector(r *relaxation, times *grid, at int, start, least float32)

//go:noescape
func lowestVector(after, into, from, delay *float32, count, stride int)

//go:noescape
func indexOfVector(setups, from, delay *float32, stride int, value float32) int

//go:noescape
func lowerDetoursVector(arcs, starts, setups, from, delay *float32, stride int, before float32)

//go:noescape
func burdensVector(own *float32, open *uint32, overdue *float32, steps *[ranked]step, stride int, part float32) float32

//go:noescape
func estimateVector(s *sweep, times *grid, setups, rest *float32, tick, part, base, limit float32) int

//go:noescape
func spoilVector(open, before, gone *uint32, stride int)
