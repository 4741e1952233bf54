package tabu

// A vector has one time for each of so many orders.
const lanes = 8

type vector [lanes]int32

type orderVectors struct{ ends, dues, weights vector }

// exit is a way on to the orders' ends: a row of tails, by its first vector, that is reached at some time.
type exit struct{ row, time int32 }

// joinTails makes a row the longer of two ways.
func joinTails(tails []vector, row, width int32, one, other exit) {
	if hasVectorKernels {
		joinTailsVector(&tails[0], row, width, one.row, one.time, other.row, other.time)
		return
	}
	for at := range width {
		own, first, second := &tails[row+at], &tails[one.row+at], &tails[other.row+at]
		for lane := range own {
			own[lane] = max(first[lane]+one.time, second[lane]+other.time)
		}
	}
}

// costThrough is the tardiness if exits replace the old way. An order whose end that set may gain up to slack.
func costThrough(tails []vector, orders []orderVectors, exits []exit, old exit, slack int32) (cost int32) {
	if hasVectorKernels {
		return costThroughVector(&tails[0], &orders[0], len(orders), &exits[0], len(exits), old.row, old.time, slack)
	}
	for at := range int32(len(orders)) {
		own := &orders[at]
		ends := own.ends
		for lane, tail := range tails[old.row+at] {
			if tail+old.time == ends[lane] {
				ends[lane] -= slack
			}
		}
		for _, way := range exits {
			for lane, tail := range &tails[way.row+at] {
				ends[lane] = max(ends[lane], tail+way.time)
			}
		}
		for lane, end := range ends {
			cost += own.weights[lane] * max(end-own.dues[lane], 0)
		}
	}
	return cost
}
