package engine

// ThresholdStep is the paper's ε. A larger one adapts the fixed set sooner, and overshoots more.
const (
	ThresholdStep = 0.05
)
