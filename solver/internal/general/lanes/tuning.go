package lanes

// Moves on a plant. Shares are of 100 moves.
const (
	// Partners is the number of likely neighbours of a job. More reach further, and are tried less often each.
	Partners = 24
	// A move aims next to a partner, anywhere, or else near in time, by up to
	// 2^NearScales positions. Near moves are taken most often; far ones gain most.
	PartnerShare  = 35
	AnywhereShare = 10
	NearScales    = 3
	// SameLaneShare of the moves without a partner stay on their machine, however many there are.
	SameLaneShare = 20
	// Exchanges of tails and reversals are dear to time, and change much at once.
	TailShare     = 4
	ReversalShare = 25
	// Stretches of up to 2^CrossScales jobs cross between machines. They keep the loads
	// level, which is what counts without setups, but they break runs of a family.
	CrossShare      = 15
	PlainCrossShare = 30
	CrossScales     = 4
	SwapShare       = 40
	// SingleShare of the blocks are one job. LooseBlockShare ignore families, and
	// add up to 2^(BlockScales-1) jobs. The rest are runs of one family, or parts of them.
	SingleShare     = 50
	LooseBlockShare = 10
	BlockScales     = 4
	// SplitShare of the inserts into another family's run split it; the rest go to its edge.
	SplitShare = 10
	// RoughGain is the multiple of its average gain that an earlier start may bring
	// across closures. More times more moves exactly, and misses fewer.
	RoughGain = 0.8
)
