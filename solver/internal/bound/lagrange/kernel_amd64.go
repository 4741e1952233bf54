//go:build !purego

package lagrange

import "golang.org/x/sys/cpu"

var hasVectorKernel = cpu.X86.HasAVX2

//go:noescape
func fillBlockVector(t *table, arcs *arc, followers *uint8, count, from, state int, own, price int32)
