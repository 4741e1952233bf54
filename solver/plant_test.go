package solver

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/testproblem"
	"github.com/parptm/parptm/solver/internal/timing"
)

// publicPlant gives a drawn plant the form in which a caller would write it.
func publicPlant(drawn *model.Plant) (*Problem, Options) {
	if first := &drawn.Machines[0]; drawn.Families != nil && first.Setups == nil {
		first.Setups = slices.Repeat([][]int64{make([]int64, len(drawn.Jobs))}, len(drawn.Jobs))
	}
	p := &Problem{
		Families: drawn.Families,
		Setups:   drawn.Machines[0].Setups,
		Plant:    &Plant{SetupWeight: drawn.SetupWeight, Loads: drawn.Loads, FinalSetups: drawn.FinalSetups},
	}
	if places := drawn.Machines[0].Map; places != nil {
		p.Plant.Map = &Map{Speed: places.Speed, Steps: places.Steps, Step: places.Step}
		for _, point := range places.Points {
			p.Plant.Map.Points = append(p.Plant.Map.Points, Point{point.X, point.Y})
		}
	}
	options := Options{MoveWeight: drawn.MoveWeight, PinnedPlan: Plan(drawn.Pinned())}
	for _, task := range drawn.Jobs {
		p.Jobs = append(p.Jobs, Job{DueDate: task.DueDate, Weight: task.Weight})
		p.Plant.Rules = append(
			p.Plant.Rules,
			JobRules{ReleaseDate: task.Release, HardDeadline: &task.Deadline, Unbroken: task.Unbroken},
		)
	}
	for m := range drawn.Machines {
		own := &drawn.Machines[m]
		if own.Setups == nil && p.Setups != nil {
			own.Setups = p.Setups
		}
		machine := Machine{
			ProcessingTimes: own.Durations,
			Setups:          own.Setups,
			InitialSetups:   own.InitialSetups,
			Forbidden:       own.Forbidden,
			ForbiddenFirst:  own.ForbiddenFirst,
			Capacity:        own.Capacity,
			AvailableUntil:  own.Until,
			UseCost:         own.UseCost,
		}
		machine.Closed = periods(own.Calendar)
		p.Plant.Machines = append(p.Plant.Machines, machine)
		if drawn.Origins != nil {
			options.InitialPlan = append(options.InitialPlan, initialOn(drawn, m))
		}
	}
	if drawn.IsShop() {
		addPublicShop(p.Plant, drawn)
	}
	return p, options
}

func periods(calendar *model.Calendar) (closed []Period) {
	for _, period := range testproblem.Closed(calendar) {
		closed = append(closed, Period(period))
	}
	return closed
}

func initialOn(drawn *model.Plant, m int) (sequence []int) {
	for job, origin := range drawn.Origins {
		if origin.Machine == m {
			sequence = append(sequence, job)
		}
	}
	slices.SortFunc(sequence, func(a, b int) int { return drawn.Origins[a].Position - drawn.Origins[b].Position })
	return sequence
}

// solvePlant checks a result against the naive scorer, and returns its score.
func solvePlant(t *testing.T, drawn *model.Plant, adjust func(*Options), methods []method) (Result, timing.Score) {
	t.Helper()
	p, options := publicPlant(drawn)
	adjust(&options)
	r, err := solve(t.Context(), p, options, methods)
	if err != nil {
		t.Fatal(err)
	}
	moved := int64(len(r.Moved))
	got := timing.Score{
		Forbidden: r.ForbiddenChanges,
		Overload:  r.Overload,
		Overrun:   r.Overrun,
		Cost:      r.Cost + drawn.MoveWeight*moved,
		SetupTime: r.SetupTime,
		Moved:     moved,
		Makespan:  r.Makespan,
	}
	if want := testproblem.NaiveScore(
		drawn,
		model.Plan(r.Plan),
	); got != want || len(r.Sequence) != len(p.Jobs) ||
		drawn.Missing(model.Plan(r.Plan)) != nil {
		t.Fatalf("the result %+v has the score %+v", r, want)
	}
	for m, pinned := range options.PinnedPlan {
		if !slices.Equal(r.Plan[m][:len(pinned)], pinned) {
			t.Fatalf("%v does not start with %v", r.Plan[m], pinned)
		}
	}
	return r, got
}

func TestEveryMethodFindsTheBestPlanOfASmallPlant(t *testing.T) {
	for seed := range testproblem.Seeds(48) {
		drawn := testproblem.Plant(testproblem.Seeded(seed), 3+seed%3)
		publicPlant(drawn)
		want := testproblem.BestScore(drawn)
		if r, got := solvePlant(t, drawn, func(*Options) {}, portfolio()); got != want || !r.Optimal {
			t.Errorf("seed %d: the exact method gives %+v, want %+v", seed, got, want)
		}
		if len(drawn.Missing(drawn.Pinned())) < 2 {
			continue
		}
		algorithm, islands := []Algorithm{PTM, PTMPlus}[seed%2], []Model{Cooperative, Independent}[seed/2%2]
		adjust := func(o *Options) { o.Algorithm, o.Model, o.Iterations, o.Islands = algorithm, islands, 2, 2 }
		if _, got := solvePlant(t, drawn, adjust, without(exhaustiveMethod)); got.CompareCost(want) != 0 {
			t.Errorf("seed %d: %s with %s islands gives %+v, want %+v", seed, algorithm, islands, got, want)
		}
	}
}

func TestThreadsDoNotChangeAPlantsResult(t *testing.T) {
	for seed, algorithm := range []Algorithm{PTM, PTMPlus, PTM, PTMPlus} {
		var plans []Plan
		for _, threads := range []int{1, 4} {
			r, _ := solvePlant(t, testproblem.Plant(testproblem.Seeded(seed), 25), func(o *Options) {
				o.Algorithm, o.Iterations, o.Islands, o.PopulationSize, o.Pool = algorithm, testproblem.Effort(
					3,
					1,
				), 3, 5, NewPool(
					threads,
				)
			}, portfolio())
			plans = append(plans, r.Plan)
		}
		if !reflect.DeepEqual(plans[0], plans[1]) {
			t.Errorf("seed %d: one thread gives %v, and four give %v", seed, plans[0], plans[1])
		}
	}
}

func TestABadPlantIsNamed(t *testing.T) {
	two := []Job{{1, 1, 1}, {1, 1, 1}}
	second := Machine{ProcessingTimes: []int64{Ineligible, 1}}
	for want, c := range map[string]struct {
		plant   Plant
		options Options
	}{
		"no machine can run Jobs[0]": {plant: Plant{Machines: []Machine{second}}},
		"Closed[1]":                  {plant: Plant{Machines: []Machine{{Closed: []Period{{0, 5}, {5, 9}}}}}},
		"Rules has 1":                {plant: Plant{Rules: []JobRules{{}}}},
		"Forbidden has 1":            {plant: Plant{Forbidden: [][]bool{nil, {true}}}},
		"cannot run it":              {Plant{Machines: []Machine{{}, second}}, Options{PinnedPlan: Plan{nil, {0}}}},
		"repeats job 1":              {Plant{Machines: []Machine{{}, {}}}, Options{PinnedPlan: Plan{{1}, {1}}}},
		"use InitialPlan":            {Plant{Machines: []Machine{{}, {}}}, Options{Pinned: []int{0}}},
	} {
		if _, err := Solve(
			t.Context(),
			&Problem{Jobs: two, Plant: &c.plant},
			c.options,
		); !strings.Contains(
			fmt.Sprint(err),
			want,
		) {
			t.Errorf("got %v, want it to name %s", err, want)
		}
	}
}
