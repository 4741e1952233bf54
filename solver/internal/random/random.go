// Package random gives each task of a run a stream of its own.
package random

import "math/bits"

// Stream is the SplitMix64 generator. Each task seeds its own from its place in
// the run, so no result depends on which thread took the task.
type Stream uint64

// New returns the stream of one task.
func New(seed uint64, iteration, task int) Stream {
	r := Stream(seed)
	r = Stream(r.next() ^ uint64(iteration))
	r = Stream(r.next() ^ uint64(task))
	return Stream(r.next())
}

func (r *Stream) next() uint64 {
	*r += 0x9e3779b97f4a7c15
	z := uint64(*r)
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Hash spreads a number over all bits.
func Hash(number int) uint64 {
	r := Stream(number)
	return r.next()
}

// Below returns a number from 0 to n-1.
func (r *Stream) Below(n int) int {
	high, _ := bits.Mul64(r.next(), uint64(n))
	return int(high)
}

// Fraction returns a number from 0 up to 1.
func (r *Stream) Fraction() float64 { return float64(r.next()>>11) / (1 << 53) }

// Shuffle gives every order the same chance.
func Shuffle[Job int | int32](r *Stream, jobs []Job) {
	for i := len(jobs) - 1; i > 0; i-- {
		j := r.Below(i + 1)
		jobs[i], jobs[j] = jobs[j], jobs[i]
	}
}

// Dice cut one random number into several small ones.
type Dice uint64

// Dice is good for choices of about 60 bits together.
func (r *Stream) Dice() Dice { return Dice(r.next()) }

// Below returns a number from 0 to n-1.
func (d *Dice) Below(n int) int {
	high, low := bits.Mul64(uint64(*d), uint64(n))
	*d = Dice(low + high)
	return int(high)
}
