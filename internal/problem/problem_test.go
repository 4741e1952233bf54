package problem

import (
	"reflect"
	"slices"
	"testing"

	"github.com/parptm/parptm/solver"
)

func plant() *Problem {
	return &Problem{
		Outline: Outline{
			Unit:        Minutes,
			TimeScale:   3,
			WeightScale: 1,
			Jobs: []Job{
				{ID: "A", Processing: 6, Due: new(int64(3)), Weight: 1},
				{ID: "B", Processing: 4, Release: 9, Weight: 1},
			},
			Plant: &Plant{Machines: []Machine{{ID: "L1"}, {ID: "L2", Calendar: 1}}, Calendars: [][][2]int64{{}, {{1, 5}}}},
		},
		Setups: Setups{
			Matrix:    [][]int64{{0, 2}, {7, 0}},
			Forbidden: [][]bool{{false, true}, nil},
			Machines: []MachineTimes{
				{Durations: []int64{solver.Ineligible, 4}},
				{Initial: []int64{2, 0}, ForbiddenFirst: []bool{false, true}},
			},
		},
	}
}

func TestSetupsComeBackAsTheyWereStoredOrNotAtAll(t *testing.T) {
	setups := plant().Setups
	data := setups.Encode()
	if decoded, err := DecodeSetups(data); err != nil || !reflect.DeepEqual(decoded, setups) {
		t.Errorf("got %+v, %v", decoded, err)
	}
	if _, err := DecodeSetups(data[:len(data)-1]); err == nil {
		t.Error("damaged data were read")
	}
}

func TestAStoredPlanIsTimedAsTheSolverTimesIt(t *testing.T) {
	p, sequences := plant(), solver.Plan{nil, {0, 1}}
	slots, _, err := p.Timetable(p.Plan(sequences))
	want := []solver.Slot{
		{Job: 0, Machine: 1, Setup: 2, SetupEnd: 6, Start: 6, End: 12, WaitedFor: solver.WaitMachine},
		{
			Job:        1,
			Machine:    1,
			Setup:      2,
			SetupStart: 12,
			SetupEnd:   14,
			Start:      14,
			End:        18,
			Forbidden:  true,
			WaitedFor:  solver.WaitMachine,
		},
	}
	if err != nil || !slices.Equal(slots, want) || !slices.Equal(p.Exact().Timetable(sequences), want) {
		t.Errorf("got %+v, %v", slots, err)
	}
}

func TestEachPartOfAPlantChangesItsFingerprint(t *testing.T) {
	seen := map[string]bool{}
	for i, change := range []func(*Problem){
		func(*Problem) {}, func(p *Problem) { p.Plant = nil }, func(p *Problem) { p.Jobs[1].Release++ },
		func(p *Problem) { p.Jobs[0].Deadline = new(int64) }, func(p *Problem) { p.Jobs[0].Unbroken = true },
		func(p *Problem) { p.Plant.SetupWeight++ }, func(p *Problem) { p.Plant.Calendars[1][0][1]++ },
		func(p *Problem) { p.Setups.Forbidden = nil }, func(p *Problem) { p.Setups.Machines[0].Durations[1]++ },
		func(p *Problem) { p.Setups.Machines[1].Initial[0]++ },
		func(p *Problem) { p.Setups.Machines[1].Matrix = p.Setups.Matrix },
	} {
		p := plant()
		change(p)
		if seen[p.Fingerprint()] {
			t.Errorf("change %d gives the fingerprint of another", i)
		}
		seen[p.Fingerprint()] = true
	}
}

func TestAnObjectiveThatWasShownRoundedIsReachedByItsCost(t *testing.T) {
	o := plant().Outline
	for cost := range int64(10) {
		shown := Rat(o.Objective(cost))
		if o.CostAtMost(shown) != cost || o.CostAtLeast(shown) != cost {
			t.Errorf("%v is between the costs %d and %d, want %d", shown, o.CostAtLeast(shown), o.CostAtMost(shown), cost)
		}
	}
}
