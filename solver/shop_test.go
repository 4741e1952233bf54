package solver

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/testproblem"
)

func publicNeeds(needs []model.Need) (public []Need) {
	for _, n := range needs {
		public = append(public, Need{Resource: n.Resources[0], Any: len(n.Resources) > 1, Setup: n.Setup, Work: n.Work})
	}
	return public
}

// addPublicShop follows publicPlant. The first two resources of a drawn shop are a group.
func addPublicShop(plant *Plant, drawn *model.Plant) {
	plant.MakespanWeight, plant.OwnSetups = drawn.MakespanWeight, drawn.Machines[0].OwnSetups
	for r, resource := range drawn.Resources {
		group := []string{"crew", ""}[r/2]
		plant.Resources = append(plant.Resources, Resource{Group: group, Closed: periods(resource.Calendar)})
	}
	for m := range drawn.Machines {
		plant.Machines[m].Needs = publicNeeds(drawn.Machines[m].Needs)
	}
	for j, link := range drawn.Links {
		plant.After, plant.Needs = append(plant.After, link.After), append(plant.Needs, publicNeeds(link.Needs))
		plant.Rules[j].Wait, plant.Rules[j].StartAt = link.Wait, link.Appointment
	}
}

func TestATinyShopIsSolvedInEveryPartOfItsScore(t *testing.T) {
	for seed := range testproblem.Seeds(240) {
		drawn := testproblem.Shop(testproblem.Seeded(seed), 2+seed%3)
		publicPlant(drawn)
		r, got := solvePlant(t, drawn, func(*Options) {}, portfolio())
		if want := testproblem.BestScore(drawn); got != want || !r.Optimal {
			t.Errorf("seed %d: %v give %+v, want %+v", seed, r.Method, got, want)
		}
	}
}

func TestThreadsDoNotChangeAShopsResult(t *testing.T) {
	for seed := range testproblem.Effort(6, 2) {
		var results []Result
		for _, threads := range []int{1, 4} {
			r, _ := solvePlant(t, testproblem.Shop(testproblem.Seeded(seed), 14), func(o *Options) {
				o.Algorithm, o.Model = []Algorithm{PTMPlus, PTM, PTMPlus}[seed%3], []Model{Cooperative, Independent}[seed%2]
				o.Iterations, o.Islands, o.PopulationSize, o.Pool = 6, 3, 5, NewPool(threads)
			}, portfolio())
			results = append(results, Result{Plan: r.Plan, LowerBound: r.LowerBound})
		}
		if !reflect.DeepEqual(results[0], results[1]) {
			t.Errorf("seed %d: one thread gives %v, and four give %v", seed, results[0], results[1])
		}
	}
}

func TestEveryStartHasItsCause(t *testing.T) {
	seen := map[Wait]bool{}
	for seed := range testproblem.Seeds(800) {
		rng := testproblem.Seeded(seed)
		drawn := testproblem.Shop(rng, 8)
		p, _ := publicPlant(drawn)
		plan := p.Dispatch(rng.Perm(8))
		slots, holds := p.Timetable(plan), p.Holds(plan)
		slices.SortFunc(slots, func(a, b Slot) int { return a.Job - b.Job })
		for job, slot := range slots {
			seen[slot.WaitedFor] = true
			place := slices.Index(plan[slot.Machine], job)
			holds := map[Wait]func() bool{
				WaitNow:         func() bool { return slot.Start == 0 },
				WaitRelease:     func() bool { return slot.Start == drawn.Jobs[job].Release },
				WaitPredecessor: func() bool { return slot.Start == slots[slot.WaitedOn].End+drawn.Links[slot.WaitedOn].Wait },
				WaitMachine: func() bool {
					return slot.Setup > 0 && slot.Start == slot.SetupEnd || slot.Start == slots[plan[slot.Machine][place-1]].End
				},
				WaitResource: func() bool {
					return slices.ContainsFunc(holds, func(h Hold) bool { return h.Job == job && h.Resource == slot.WaitedOn })
				},
				WaitClosed: func() bool {
					endsThen := func(closed Period) bool { return closed.To == slot.Start }
					return slices.ContainsFunc(p.Plant.Machines[slot.Machine].Closed, endsThen)
				},
			}
			if !holds[slot.WaitedFor]() {
				t.Fatalf("seed %d: %+v has another cause", seed, slot)
			}
		}
	}
	if len(seen) < 6 {
		t.Errorf("the only causes were %v", seen)
	}
}

func TestPinsOnResourcesAreKept(t *testing.T) {
	solved := 0
	for seed := range testproblem.Seeds(160) {
		rng := testproblem.Seeded(seed)
		drawn := testproblem.Shop(rng, 6+seed%2*6)
		p, _ := publicPlant(drawn)
		pins, kept := p.Dispatch(rng.Perm(len(p.Jobs))), map[int]bool{}
		for lane, sequence := range pins {
			if lane < len(drawn.Machines) {
				pins[lane] = sequence[:rng.IntN(len(sequence)+1)]
				for _, job := range pins[lane] {
					kept[job] = true
				}
			} else {
				pins[lane] = slices.DeleteFunc(sequence, func(job int) bool { return !kept[job] })
			}
		}
		if drawn.Resources == nil || p.CheckPins(pins) != nil {
			continue
		}

		solved++
		options := Options{PinnedPlan: pins, InitialPlan: Plan(testproblem.RandomPlan(rng, drawn)), Iterations: 2, Islands: 1}
		r, err := Solve(t.Context(), p, options)
		for lane, pinned := range pins {
			if err != nil || !slices.Equal(r.Plan[lane][:len(pinned)], pinned) {
				t.Fatalf("seed %d: %v does not keep %v (%v)", seed, r.Plan, pins, err)
			}
		}
	}
	if solved < testproblem.Seeds(160)/8 {
		t.Errorf("only %d shops had pins that can be kept", solved)
	}
}

func TestATwinLineDoesNotStandIdleForNothing(t *testing.T) {
	for _, jobs := range []int{6, 12, 60} {
		p := &Problem{Jobs: slices.Repeat([]Job{{ProcessingTime: 10, DueDate: 1000, Weight: 1}}, jobs)}
		p.Plant = &Plant{Machines: make([]Machine, 2)}
		p.Families, p.Setups = make([]int, jobs), [][]int64{{0}}
		// The second line is slower, so that a first plan by the quickest machine leaves it idle.
		p.Plant.Machines[1].ProcessingTimes = slices.Repeat([]int64{20}, jobs)
		p.Jobs[0].DueDate = 10
		r, err := Solve(t.Context(), p, Options{Iterations: 1})
		if err != nil || r.Makespan != int64(20*jobs/3) {
			t.Errorf("%d jobs end at %d (%v)", jobs, r.Makespan, err)
		}
	}
}

func TestADeadlockIsNamed(t *testing.T) {
	p := &Problem{Jobs: make([]Job, 3), Plant: &Plant{After: [][]int{nil, {0}, {1}}}}
	cycle := &Problem{Jobs: p.Jobs, Plant: &Plant{After: [][]int{nil, {2}, {1}}}}
	for want, err := range map[string]error{
		"[1 2]":   cycle.Validate(),
		"[0 1]":   p.CheckPlan(Plan{{1, 0, 2}}),
		"[0 2 1]": p.CheckPins(Plan{{2}}),
	} {
		if deadlock, ok := errors.AsType[*DeadlockError](err); !ok || fmt.Sprint(deadlock.Jobs) != want {
			t.Errorf("got %v, want the jobs %s", err, want)
		}
	}
	if got := p.Complete(Plan{{2, 1, 0}}); !reflect.DeepEqual(got, Plan{{0, 1, 2}}) {
		t.Errorf("the repaired plan is %v", got)
	}
}

func TestABadShopIsNamed(t *testing.T) {
	for want, plant := range map[string]Plant{
		"After[0][0] is 5":  {After: [][]int{{5}}},
		"none of the 0":     {Needs: [][]Need{{{Work: true}}}},
		"for no time":       {Resources: []Resource{{}}, Machines: []Machine{{Needs: []Need{{}}}}},
		"Resources[0]":      {Resources: []Resource{{Closed: []Period{{3, 3}}}}},
		"OwnSetups has 2":   {OwnSetups: []int64{1, 1}},
		"MakespanWeight is": {MakespanWeight: -1},
		"overflow":          {MakespanWeight: 1 << 62},
	} {
		p := &Problem{Jobs: []Job{{5, 1, 1}}, Plant: &plant}
		if err := p.Validate(); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want it to name %s", err, want)
		}
	}
}
