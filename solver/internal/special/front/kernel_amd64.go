//go:build !purego

package front

import "golang.org/x/sys/cpu"

var hasVectorKernel = cpu.X86.HasAVX2

//go:noescape
func relaxVector(m *matrix, setups, enter *int32, from, offset int32) (nearest, length int32)
