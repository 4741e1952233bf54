package meta

// SetSize is the number of elements that a Set has room for.
const SetSize = 192

// Set is small enough to copy into every state of a beam.
type Set [SetSize / 64]uint64

// Has reports whether an element was added.
func (s *Set) Has(element int) bool { return s[element>>6]>>(element&63)&1 != 0 }

// Add takes an element below SetSize.
func (s *Set) Add(element int) { s[element>>6] |= 1 << (element & 63) }
