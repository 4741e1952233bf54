package beam

import "github.com/parptm/parptm/solver/internal/engine/pool"

// relaxation is the cheapest path through pairs of a job and a tick, which earns
// each job's price as often as it does the job.
type relaxation struct {
	*grid
	prices []float32
	// after is the value of the rest of the path once a job has ended. from is that
	// from a job's start on, and delay what each tick of a setup adds to it.
	after, from, delay []float32
	// reached is after at the last whole tick of a job, by the tick of its start.
	reached []float32
	// rest is from without the job's own cost.
	rest  []float32
	flow  []float32
	slope []float64
}

func newRelaxation(g *grid) *relaxation {
	return &relaxation{
		grid: g, prices: g.row(), slope: make([]float64, g.size),
		after: g.table(), from: g.table(), delay: g.table(), reached: g.table(), rest: g.table(), flow: g.table(),
	}
}

// solve returns the value at some prices, and leaves their slope.
func (r *relaxation) solve(t *pool.Thread, prices []float64) float64 {
	var value float64
	for job, price := range prices {
		r.prices[job] = float32(price)
		value += price
	}
	r.valueStarts(r.ticks)
	for tick := r.ticks - 1; tick >= 0 && (tick%32 != 0 || t.Proceed()); tick-- {
		r.valueStarts(tick)
		after := r.rowOf(r.after, tick)
		lowest(after, r.into, r.rowOf(r.from, tick), r.rowOf(r.delay, tick), r.size+1)
		for job, skip := range r.skip {
			if skip <= tick {
				r.reached[(tick-skip)*r.stride+job] = after[job]
			}
		}
	}
	r.followPath()
	return value + float64(r.after[r.size])
}

// followPath follows the cheapest path. Where it ends between two ticks it splits, so that the slope is smooth.
func (r *relaxation) followPath() {
	clear(r.flow)
	r.flow[r.size] = 1
	for job := range r.slope {
		r.slope[job] = 1
	}
	for tick := range r.ticks {
		after, from, delay := r.rowOf(r.after, tick), r.rowOf(r.from, tick), r.rowOf(r.delay, tick)
		for previous, flow := range r.rowOf(r.flow, tick)[:r.size+1] {
			if flow == 0 {
				continue
			}
			setups := r.rowOf(r.outOf, previous)
			if job := indexOf(after[previous], setups, from, delay); job < r.size {
				r.slope[job] -= float64(flow)
				r.spread(flow, job, tick+r.skip[job], setups[job])
			}
		}
	}
}

// spread shares a flow out among the ticks around a job's end, as its value was interpolated.
func (r *relaxation) spread(flow float32, job, tick int, setup float32) {
	if setup >= float32(r.ticks-tick) {
		return
	}
	whole := int(setup)
	setup -= float32(whole)
	at, part := (tick+whole)*r.stride+job, r.part[job]
	if float32(flow*flow) < LeastFlow*LeastFlow {
		r.flow[at+int(setup+part+0.5)*r.stride] += flow
		return
	}
	later := float32(flow * setup)
	latest := float32(later * part)
	middle := later + float32(flow*part) - latest - latest
	r.flow[at] += flow - middle - latest
	r.flow[at+r.stride] += middle
	r.flow[at+2*r.stride] += latest
}
