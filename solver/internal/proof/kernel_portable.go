//go:build !amd64 || purego

package proof

var hasVectorKernel = false

func fillBlockVector(_ *table, _ *arc, _ *uint8, _, _, _ int, _, _ int32) {
	panic("solver: vector kernel called on a build without one")
}
