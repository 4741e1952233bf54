package testproblem

import (
	"math/rand/v2"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Fleet gives a drawn plant or shop some of a fleet's rules, and at times a map in place of its setups.
func Fleet(rng *rand.Rand, p *model.Plant) *model.Plant {
	some := func(most int64) (values []int64) {
		for range p.Jobs {
			values = append(values, rng.Int64N(most))
		}
		return values
	}
	p.Loads = some(6)
	if rng.IntN(4) > 0 {
		p.FinalSetups = some(9)
	}
	var places *model.Map
	if rng.IntN(3) == 0 && p.Machines[0].OwnSetups == nil {
		places, p.Families = &model.Map{Speed: 2, Steps: 1, Step: 2}, nil
		for range p.Jobs {
			places.Points = append(places.Points, model.Point{X: 10 * rng.Float64(), Y: 10 * rng.Float64()})
		}
	}
	for m := range p.Machines {
		machine := &p.Machines[m]
		machine.Vehicle = model.Vehicle{UseCost: 1 + rng.Int64N(20)}
		if rng.IntN(3) > 0 {
			machine.Capacity = new(3 + rng.Int64N(3*int64(len(p.Jobs))))
		}
		if rng.IntN(2) == 0 {
			machine.Until = new(rng.Int64N(25 * int64(len(p.Jobs))))
		}
		if places != nil {
			machine.Map, machine.Setups, machine.Families, machine.Forbidden = places, nil, nil, nil
		}
	}
	return p
}

// naiveReturn follows a machine home, tick by tick, from the end of its sequence.
func naiveReturn(p *model.Plant, m int, sequence []int, end int64) (s timing.Score) {
	if len(sequence) == 0 {
		return s
	}
	machine := &p.Machines[m]
	s.SetupTime = p.FinalSetup(sequence[len(sequence)-1])
	s.Cost, s.Makespan = machine.UseCost+p.SetupWeight*s.SetupTime, tick(Closed(machine.Calendar), end, s.SetupTime)
	if machine.Until != nil {
		s.Overrun = max(s.Makespan-*machine.Until, 0)
	}
	if machine.Capacity != nil {
		s.Overload = -*machine.Capacity
		for _, job := range sequence {
			s.Overload += p.Load(job)
		}
		s.Overload = max(s.Overload, 0)
	}
	return s
}
