package lanes

// Moves.
const (
	// Partners is the number of likely neighbours of a job. More reach further, and are tried less often each.
	Partners = 24
	// Where setups are by job, ChainPercent of the moves make two short arcs, among the nearest ChainPartners.
	ChainPercent  = 45
	ChainPartners = 10
	// Any other aims next to a partner, anywhere, or else near in time, by up to
	// 2^NearScales positions. Near moves are taken most often; far ones gain most.
	PartnerPercent  = 40
	AnywherePercent = 10
	NearScales      = 3
	// With families, a partner is the way to join a run.
	FamilyPartnerPercent = 55
	// SameLanePercent of the moves without a partner stay on their machine, however many there are.
	SameLanePercent = 20
	// Exchanges of tails and reversals are dear to time, and change much at once.
	TailPercent     = 2
	ReversalPercent = 25
	// Stretches of up to 2^CrossScales jobs cross between machines. They keep the loads
	// level, which is what counts without setups, but they break runs of a family.
	CrossPercent      = 15
	PlainCrossPercent = 30
	CrossScales       = 4
	SwapPercent       = 42
	// SinglePercent of the blocks are one job. LooseBlockPercent ignore families, and
	// add up to 2^(BlockScales-1) jobs. The rest are runs of one family, or parts of them.
	SinglePercent     = 45
	LooseBlockPercent = 10
	BlockScales       = 4
	// SplitPercent of the inserts into another family's run split it; the rest go to its edge.
	SplitPercent = 10
	// RoughGain is the multiple of its average gain that an earlier start may bring
	// across closures. More times more moves exactly, and misses fewer.
	RoughGain = 0.8
)

// Ruin and recreate takes out up to RuinStrings strings of up to RuinLength jobs. RuinFarPercent lie anywhere.
const (
	RuinStrings    = 3
	RuinLength     = 4
	RuinFarPercent = 50
)
