package solver

import "math/bits"

// random is the SplitMix64 generator. Each task seeds its own from its place in
// the run, so no result depends on which thread took the task.
type random uint64

func newRandom(seed uint64, iteration, task int) random {
	r := random(seed)
	r = random(r.next() ^ uint64(iteration))
	r = random(r.next() ^ uint64(task))
	return random(r.next())
}

func (r *random) next() uint64 {
	*r += 0x9e3779b97f4a7c15
	z := uint64(*r)
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// below returns a number from 0 to n-1.
func (r *random) below(n int) int {
	high, _ := bits.Mul64(r.next(), uint64(n))
	return int(high)
}

// fraction returns a number from 0 up to 1.
func (r *random) fraction() float64 { return float64(r.next()>>11) / (1 << 53) }

func (r *random) shuffle(jobs []int32) {
	for i := len(jobs) - 1; i > 0; i-- {
		j := r.below(i + 1)
		jobs[i], jobs[j] = jobs[j], jobs[i]
	}
}
