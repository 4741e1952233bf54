package route

// places is the number of gaps that a job is tried at on each side: one at each neighbour, and one at an end of the
// route.
// It must fill whole vectors.
const places = RouteNeighbours + 1

// own is the index of the gap beside the job itself.
const own = places

// gaps holds what the bounds need of the places where a move may cut the route, so that they read it in vectors.
type gaps struct {
	// A gap follows the stop after, and lies between the jobs left and right.
	after, left, right [places + 1]int
	// end is that of left, and begin is when the work on right begins.
	end, begin [places + 1]int64
	// turn is left's back plus its work, and back is right's.
	turn, back [places + 1]int64
	// behind is the weight of the late jobs from right on, and times is sumTimes at left.
	behind, times [places + 1]int64

	// bounds has the least change of cost that the move to each place can make.
	bounds [places]int64
}

// side says whether a job is to follow its neighbours, or to lead them.
type side int

const (
	following side = 0
	leading   side = 1
)

// findGaps takes the gaps on one side of a job's neighbours. The route's start or its end fills the places that are
// left.
func (t *Tour) findGaps(job int, s side) {
	outermost := t.pinned
	if s == leading {
		outermost = t.last
	}
	var after [places + 1]int
	for place := range after {
		after[place] = outermost
	}
	for place, near := range t.nearest[job] {
		if at := t.position[near] - int(s); at >= t.pinned {
			after[place] = at
		}
	}
	after[own] = t.position[job] - int(s)

	g, total := &t.gaps, t.sumWeight[t.last]
	g.after = after
	for place, at := range after {
		left, right := t.job[at], t.job[at+1]
		g.left[place], g.right[place] = left, right
		g.end[place], g.begin[place] = t.end[at], t.end[at+1]-t.work[right]
		g.turn[place], g.back[place] = t.back[at]+t.work[left], t.back[at+1]
		g.behind[place], g.times[place] = total-t.sumWeight[at], t.sumTimes[at]
	}
}
