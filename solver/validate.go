package solver

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
)

// ErrOverflow reports a problem whose worst-case cost does not fit in 63 bits.
var ErrOverflow = errors.New(
	"the worst-case cost could overflow 63 bits: use a coarser time unit, fewer decimals or smaller weights",
)

// Validate names the first thing that makes the problem unsolvable.
func (p *Problem) Validate() error {
	_, err := p.worstCost()
	return err
}

// worstCost is more than any plan's.
func (p *Problem) worstCost() (int64, error) {
	if err := cmp.Or(p.validateShape(), p.validatePlant()); err != nil {
		return 0, err
	}
	plant := p.plant()
	if err := precedenceCycle(plant); err != nil {
		return 0, err
	}
	horizon, setups, err := p.horizon(plant)
	if err != nil {
		return 0, err
	}
	past := func(moment int64) int64 {
		if moment >= horizon {
			return 0
		}
		return model.SaturatingAdd(horizon, -max(min(moment, 0), -math.MaxInt64))
	}
	worst, overrun := model.SaturatingMul(plant.SetupWeight, setups), int64(0)
	for _, task := range plant.Jobs {
		worst = model.SaturatingAdd(worst, model.SaturatingMul(task.Weight, past(task.DueDate)))
		overrun = model.SaturatingAdd(overrun, past(task.Deadline))
	}
	worst = model.SaturatingAdd(worst, model.SaturatingMul(plant.MakespanWeight, horizon))
	for _, link := range plant.Links {
		overrun = model.SaturatingAdd(overrun, past(*cmp.Or(link.Appointment, &horizon)))
	}
	for m := range plant.Machines {
		worst = model.SaturatingAdd(worst, plant.Machines[m].UseCost)
		overrun = model.SaturatingAdd(overrun, past(model.Limit(plant.Machines[m].Until)))
	}
	if max(horizon, worst, overrun, model.Sum(plant.Loads)) == math.MaxInt64 {
		return 0, ErrOverflow
	}
	return worst, nil
}

// horizon is a moment by which every plan has ended, and the most that its setups take.
func (p *Problem) horizon(plant *model.Plant) (horizon, setups int64, err error) {
	columns := make([]int64, max(len(p.Jobs), len(p.Setups)))
	if err := p.longestSetups(p.Setups, columns); err != nil {
		return 0, 0, err
	}
	for m, machine := range p.machines() {
		if err := p.longestSetups(machine.Setups, columns); err != nil {
			return 0, 0, fmt.Errorf("on Machines[%d], %w", m, err)
		}
		if len(machine.Closed) > 0 {
			horizon = max(horizon, machine.Closed[len(machine.Closed)-1].To)
		}
	}
	for _, resource := range cmp.Or(p.Plant, &Plant{}).Resources {
		if len(resource.Closed) > 0 {
			horizon = max(horizon, resource.Closed[len(resource.Closed)-1].To)
		}
	}
	if places := plant.Machines[0].Map; places != nil {
		columns = slices.Repeat([]int64{places.Longest()}, len(columns))
	}
	var work int64
	setups = model.Sum(plant.FinalSetups)
	twins := plant.Twins()
	for j, task := range plant.Jobs {
		if p.Jobs[j].ProcessingTime < 0 || task.Weight < 0 {
			return 0, 0, fmt.Errorf("job Jobs[%d] has a negative ProcessingTime or Weight", j)
		}
		setup, duration := columns[plant.Class(j)], int64(Ineligible)
		for m := range plant.Machines {
			machine := &plant.Machines[m]
			if twins[m] {
				continue
			}
			if machine.Setup(Start, j) < 0 {
				return 0, 0, fmt.Errorf("InitialSetups[%d] is negative", j)
			}
			setup, duration = max(setup, machine.Setup(Start, j)), max(duration, machine.Durations[j])
		}
		if duration == Ineligible {
			return 0, 0, fmt.Errorf("no machine can run Jobs[%d]", j)
		}
		if own := plant.Machines[0].OwnSetups; own != nil {
			setup = max(setup, own[j])
		}
		horizon, duration = max(horizon, task.Release), model.SaturatingAdd(duration, plant.Link(j).Wait)
		setups, work = model.SaturatingAdd(setups, setup), model.SaturatingAdd(work, duration)
	}
	return model.Sum([]int64{horizon, setups, work}), setups, nil
}

// longestSetups raises each of longest to the largest entry in its column.
func (p *Problem) longestSetups(matrix [][]int64, longest []int64) error {
	for from, row := range matrix {
		if len(row) != len(matrix) {
			return fmt.Errorf("row Setups[%d] has %d entries, not %d", from, len(row), len(matrix))
		}
		for to, setup := range row {
			// As unsigned, a negative setup is larger too: one test covers both.
			if uint64(setup) <= uint64(longest[to]) || (from == to && p.Families == nil) {
				continue
			}
			if setup < 0 && (setup != Unlisted || !p.hasOwnSetups()) {
				return fmt.Errorf("entry Setups[%d][%d] is negative", from, to)
			}
			longest[to] = max(longest[to], setup)
		}
	}
	return nil
}

func (p *Problem) hasOwnSetups() bool { return p.Plant != nil && p.Plant.OwnSetups != nil }

// classes is the number of rows that a matrix must have.
func (p *Problem) classes() int {
	if p.Families == nil || p.Setups == nil && (p.hasOwnSetups() || p.Plant != nil && p.Plant.Map != nil) {
		return len(p.Jobs)
	}
	return len(p.Setups)
}

func (p *Problem) validatePlant() error {
	if p.Plant == nil {
		return nil
	}
	classes := p.classes()
	if p.Plant.SetupWeight < 0 {
		return errors.New("the plant's SetupWeight is negative")
	}
	for m, machine := range p.Plant.Machines {
		if fault := machine.validate(len(p.Jobs), classes); fault != nil {
			return fmt.Errorf("on Machines[%d], %w", m, fault)
		}
	}
	return cmp.Or(
		sized("Rules", p.Plant.Rules, len(p.Jobs)),
		validateForbidden(p.Plant.Forbidden, classes),
		p.Plant.validateShop(len(p.Jobs)),
		p.validateFleet(),
	)
}

func validateForbidden(forbidden [][]bool, classes int) error {
	err := sized("Forbidden", forbidden, classes)
	for _, row := range forbidden {
		err = cmp.Or(err, sized("a row of Forbidden", row, classes))
	}
	return err
}

func (m Machine) validate(jobs, classes int) error {
	if at := slices.IndexFunc(m.ProcessingTimes, func(time int64) bool { return time < Ineligible }); at >= 0 {
		return fmt.Errorf("ProcessingTimes[%d] is negative", at)
	}
	return cmp.Or(
		validateClosed(m.Closed),
		sized("ProcessingTimes", m.ProcessingTimes, jobs),
		sized("Setups", m.Setups, classes),
		validateForbidden(m.Forbidden, classes),
		sized("InitialSetups", m.InitialSetups, jobs),
		sized("ForbiddenFirst", m.ForbiddenFirst, jobs),
	)
}

func validateClosed(closed []Period) error {
	opened := int64(-1)
	for i, period := range closed {
		if period.From <= opened || period.To <= period.From {
			return fmt.Errorf("period Closed[%d] is empty, before 0, or not after the one before", i)
		}
		opened = period.To
	}
	return nil
}

func sized[T any](name string, list []T, length int) error {
	if list != nil && len(list) != length {
		return fmt.Errorf("%s has %d entries, not %d", name, len(list), length)
	}
	return nil
}

func (p *Problem) validateShape() error {
	n := len(p.Jobs)
	switch {
	case n == 0:
		return errors.New("the problem has no Jobs")
	case p.InitialSetups != nil && len(p.InitialSetups) != n:
		return fmt.Errorf("InitialSetups has %d entries for %d jobs", len(p.InitialSetups), n)
	case p.Families != nil && len(p.Families) != n:
		return fmt.Errorf("the list of Families has %d entries for %d jobs", len(p.Families), n)
	case p.Families == nil && p.Setups != nil && len(p.Setups) != n:
		return fmt.Errorf("the matrix of Setups has %d rows for %d jobs", len(p.Setups), n)
	}
	for j, family := range p.Families {
		if family < 0 || family >= p.classes() {
			return fmt.Errorf("entry Families[%d] is %d, but Setups has %d rows", j, family, len(p.Setups))
		}
	}
	return nil
}
