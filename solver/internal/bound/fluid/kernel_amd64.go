//go:build !purego

package fluid

import "golang.org/x/sys/cpu"

var hasVectorKernel = cpu.X86.HasAVX2

//go:noescape
func pourJobVector(loads, parts, factors *float64, buckets int, length float64)
