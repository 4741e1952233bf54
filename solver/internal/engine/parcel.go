package engine

import (
	"bytes"
	"encoding/gob"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
)

// Parcel is what one share of a run tells the others after a round. Jobs go by
// their index in the problem.
type Parcel struct {
	Round, Rank int
	// Members are a population's best, without the pinned jobs, or a tardy list's whole sequence.
	Members [][]int
	Ballot  Ballot
	// Whole is the plan that the first share works on, and nil from the others.
	Whole model.Plan
	// Stretches are this share's part of a divided plan.
	Stretches []Stretch
}

// Ballot says how many of its voters had the commonest job at each position.
type Ballot struct {
	Voters       int
	Jobs, Counts []int
}

// Encode is for processes of one release: it is no stored format.
func (p Parcel) Encode() []byte {
	var data bytes.Buffer
	_ = gob.NewEncoder(&data).Encode(p) // numbers always encode
	return data.Bytes()
}

// DecodeParcel fails on what Encode did not write.
func DecodeParcel(data []byte) (Parcel, error) {
	var p Parcel
	err := gob.NewDecoder(bytes.NewReader(data)).Decode(&p)
	return p, err
}

// Trader is a trainer whose populations learn from those of other shares.
type Trader interface {
	Export(*Parcel)
	Import(Parcel)
}

// Part is one of Count parts of a plan. Every share cuts alike in a round.
type Part struct{ Round, Index, Count int }

// Divisible is a trainer on one plan, of which each share can take a part.
type Divisible interface {
	// MostParts is the number of parts that are large enough to work on.
	MostParts() int
	// Current is the plan at hand, and the stretches of it that are this share's.
	Current() (model.Plan, []Stretch)
	// Take goes on with a part of a plan, which it may change.
	Take(model.Plan, Part)
}

// Stretch is a machine's jobs, less so many before and after.
type Stretch struct {
	Machine, Before, After int
	Jobs                   []int
}

// Splice returns a plan with the stretches put in, or nil if it has other jobs there.
func Splice(plan model.Plan, stretches []Stretch) model.Plan {
	spliced := slices.Clone(plan)
	var out, in []int
	for _, s := range stretches {
		if s.Machine >= len(plan) || s.Before+s.After > len(plan[s.Machine]) {
			return nil
		}
		sequence := plan[s.Machine]
		end := len(sequence) - s.After
		out, in = append(out, sequence[s.Before:end]...), append(in, s.Jobs...)
		spliced[s.Machine] = slices.Concat(sequence[:s.Before], s.Jobs, sequence[end:])
	}
	slices.Sort(out)
	slices.Sort(in)
	if !slices.Equal(out, in) {
		return nil
	}
	return spliced
}
