package beam

import (
	"math"
	"math/bits"
)

// keyOf puts a value above an index, so that keys sort as integers in the order of their values.
func keyOf(value float32, index int) uint64 {
	raw := math.Float32bits(value)
	return uint64(raw^(uint32(int32(raw)>>31)|1<<31))<<32 | uint64(index)
}

func valueIn(key uint64) float32 {
	raw := uint32(key >> 32)
	return math.Float32frombits(raw ^ (uint32(int32(^raw)>>31) | 1<<31))
}

func indexIn(key uint64) int32 { return int32(uint32(key)) }

// partition puts the key of a rank in its place, with the lower ones before it (Hoare's quickselect). No two may be equal.
func partition(keys []uint64, rank int) {
	for len(keys) > 1 {
		last := len(keys) - 1
		keys[last/2], keys[last] = keys[last], keys[last/2]
		pivot, lower := keys[last], 0
		for i, key := range keys[:last] {
			keys[i], keys[lower] = keys[lower], key
			_, isLower := bits.Sub64(key, pivot, 0)
			lower += int(isLower)
		}
		keys[last], keys[lower] = keys[lower], pivot
		switch {
		case lower == rank:
			return
		case lower < rank:
			keys, rank = keys[lower+1:], rank-lower-1
		default:
			keys = keys[:lower]
		}
	}
}
