package engine

import "time"

// ThresholdStep is the paper's ε. A larger one adapts the fixed set sooner, and overshoots more.
const ThresholdStep = 0.05

// One run on many workers.
const (
	// A run has rounds rounds, each from shortestRound to longestRound. More mix
	// the parts of a plan better, and load the database.
	rounds        = 20
	shortestRound = 250 * time.Millisecond
	longestRound  = time.Second
	// partPatience is the part of a round for which a share goes on with its old
	// part while another's has not come. More loses fewer parts, and more time to a dead share.
	partPatience = 0.4
)
