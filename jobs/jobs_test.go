package jobs

import (
	"context"
	"testing"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/store"
	"github.com/parptm/parptm/internal/testkit"
	"github.com/parptm/parptm/solver"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func example(t *testing.T) intake.Reading {
	reading := intake.Look(
		[]intake.File{{Data: testkit.Read(t, testkit.Path("examples/paint-line.json"))}},
		intake.Params{},
		intake.DefaultLimits,
	)
	testkit.Check(t, reading.Err)
	return reading
}

func TestAPanicFailsItsRunAndNothingElse(t *testing.T) {
	db, err := store.Open(t.Context(), testkit.Database(t), testkit.Quiet)
	testkit.Check(t, err)
	t.Cleanup(db.Close)
	const panicsInPool, panicsInWorker, sound = 0, 1, 2
	w := &worker{
		Config: Config{Store: db, Log: testkit.Quiet, Pool: solver.NewPool(2), DefaultSlots: 3, Lease: time.Minute},
	}
	w.solve = func(a runs.Attempt, ctx context.Context) (solver.Result, error) {
		seed, improve := *a.Order.Options.Seed, a.OnImprove
		a.OnImprove = func(r solver.Result) {
			// Only the pool's goroutines make descents.
			if seed == panicsInPool && r.Descents > 0 || seed == panicsInWorker {
				panic("index out of range")
			}
			improve(r)
		}
		return a.Solve(ctx)
	}
	stopped := make(chan error)
	go func() { stopped <- run(t.Context(), w) }()
	t.Cleanup(func() { testkit.Check(t, <-stopped) })

	reading, team := example(t), db.Team(store.DefaultTeam, "test")
	p := reading.Problem
	for seed, want := range []api.Status{panicsInPool: api.StatusFailed, panicsInWorker: api.StatusFailed,
		sound: api.StatusCompleted} {
		order, err := runs.Accept(api.Options{Seed: new(int64(seed)), Iterations: new(2)}, nil, p, nil, runs.LocalLimits)
		testkit.Check(t, err)
		id, err := team.CreateInstanceAndRun(
			t.Context(),
			store.Prepare(reading),
			order.Queued(api.QueueDefault),
			store.Admission{QueueDepth: 10},
		)
		testkit.Check(t, err)
		var ended api.Run
		testkit.Eventually(t, "the run ends", func() bool {
			ended, err = team.Run(t.Context(), id)
			return err == nil && runs.Ended(ended.Status)
		})
		testkit.Equal(t, "the status", ended.Status, want)
		if want == api.StatusFailed {
			testkit.Contains(t, optional.Value(ended.Error), "panicked: index out of range")
		}
	}
	testkit.Equal(t, "threads held", w.Pool.Busy(), 0)
}

func TestACheckpointsStepsAreBoundedAndKeepTheirEnds(t *testing.T) {
	tracker := newTracker(&store.Lease{})
	tracker.begin(runs.Attempt{Problem: example(t).Problem})
	for cost := int64(5000); cost > 0; cost-- {
		tracker.improve(solver.Result{Cost: cost, Sequence: []int{0}})
		tracker.improve(solver.Result{Cost: cost + 7, Sequence: []int{0}})
	}
	history := tracker.unsaved.Steps
	first, last := history[0], history[len(history)-1]
	if len(history) > store.MostSteps || first.Objective != "5000" || last.Objective != "1" || last.Place != 5000 {
		t.Errorf("%d steps, from %+v to %+v", len(history), first, last)
	}
}
