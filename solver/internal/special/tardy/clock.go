package tardy

// clock guesses what the machine's time is worth: what the tardy jobs after it would gain by ending sooner.
type clock struct {
	*Jobs
	tick int64
	// rate is the price of a unit of time in each tick, and total that of all time before the tick.
	rate, total []float64
}

func newClock(l *List) *clock {
	c := &clock{Jobs: l.Jobs, tick: max(l.meanLength()/4, 1)}
	ticks := c.tickOf(l.end) + 1
	c.rate, c.total = make([]float64, ticks+1), make([]float64, ticks+1)
	for _, own := range l.entries[:l.Tardy()] {
		// A job that is barely late gains less.
		share := min(1, 2*float64(own.end-l.due[own.job])/float64(l.meanLength()))
		first, last := c.tickOf(own.end-l.length[own.job]), c.tickOf(own.end)
		for tick := first; tick <= last; tick++ {
			c.rate[tick] += ClockSlope * share * float64(l.weight[own.job]) / float64(last-first+1)
		}
	}
	for tick := ticks - 1; tick >= 0; tick-- {
		c.rate[tick] += c.rate[tick+1]
	}
	for tick := range ticks {
		c.total[tick+1] = c.total[tick] + float64(c.rate[tick]*float64(c.tick))
	}
	return c
}

func (c *clock) tickOf(time int64) int {
	return int((min(max(time, c.start), c.end) - c.start) / c.tick)
}

func (c *clock) until(time int64) float64 {
	tick := c.tickOf(time)
	return c.total[tick] + float64(c.rate[tick]*float64(time-c.start-int64(tick)*c.tick))
}

// charge is a job's cost and the price of its time, if it ends as near to end as it can.
func (c *clock) charge(job int32, end int64) float64 {
	end = min(max(end, c.start+c.length[job]), c.end)
	return float64(c.costAt(job, end)) + c.until(end) - c.until(end-c.length[job])
}
