package runs

import (
	"encoding/json"
	"testing"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/testkit"
)

func TestSetsAreComparedOnTheInstancesThatAllHaveFinished(t *testing.T) {
	result := func(objective, optimum json.Number) *api.Result {
		known := []api.Bound{{Name: "optimal", Value: optimum}}
		return &api.Result{Objective: objective, Bounds: bounds.Deviations(objective, known)}
	}
	summaries := SummariseBatch(make([]api.Options, 2), []Outcome{
		{0, "easy", result("110", "100")}, {1, "easy", result("100", "100")},
		{0, "zero", result("0", "0")}, {1, "zero", result("7", "0")},
		{0, "hard", result("300", "100")}, {1, "hard", nil},
		{0, "deleted", result("300", "100")},
	})
	for set, want := range []struct {
		runs, missed int
		aprd         float64
	}{{4, 0, 5}, {2, 1, 0}} {
		common := summaries[set].Common
		testkit.Equal(t, "the runs", summaries[set].Runs, want.runs)
		testkit.Equal(t, "the instances, and the wins", [2]int{common.Instances, common.BestOn}, [2]int{2, 1})
		testkit.Equal(t, "the APRD", *common.Bounds[0].APRD, want.aprd)
		testkit.Equal(t, "the misses of 0", optional.Value(common.Bounds[0].MissedZero), want.missed)
	}
}
