package tuning

import "time"

// One run on many workers.
const (
	// A run has Rounds rounds, each from ShortestRound to LongestRound. More mix
	// the parts of a plan better, and load the database.
	Rounds        = 20
	ShortestRound = 250 * time.Millisecond
	LongestRound  = time.Second
	// PartPatience is the part of a round for which a share goes on with its old
	// part while another's has not come. More loses fewer parts, and more time to a dead share.
	PartPatience = 0.4
	// Migrants is about the most members that a share sends in a round.
	Migrants = 6
	// SmallestPart is the fewest jobs that a share takes of one machine's plan.
	SmallestPart = 150
	// SmallestPlantPart is that for a plant. Smaller parts lose more by the moves between them than they gain.
	SmallestPlantPart = 400
)
