package runs

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/testkit"
	"github.com/parptm/parptm/solver"
)

// An option that nothing passes on would be accepted, stored, shown and ignored.
func TestEveryOptionReachesTheSolverOrIsReadElsewhere(t *testing.T) {
	elsewhere := []string{
		"Target", "StopAtBound", "MoveWeight", "InitialSequence", "InitialPlan", "Pinned", "PinnedPlan", "PinUntil",
		"FromRun", "Workers", "Queue", "Priority", "Labels", "Webhook",
	}
	for field := range reflect.TypeFor[api.Options]().Fields() {
		var options api.Options
		if field.Type.Kind() == reflect.Pointer {
			value := reflect.New(field.Type.Elem())
			// Of these, whichever suits the type sticks. A flag stays false, which is not its default.
			_ = json.Unmarshal([]byte(`3`), value.Interface())
			_ = json.Unmarshal([]byte(`"other"`), value.Interface())
			reflect.ValueOf(&options).Elem().FieldByIndex(field.Index).Set(value)
		}
		reaches := !reflect.ValueOf(searchOptions(options)).IsZero()
		testkit.Equal(t, "whether the solver gets "+field.Name, reaches, !slices.Contains(elsewhere, field.Name))
	}
}

func TestAnIdleOptionIsNamedAsTheUserWroteIt(t *testing.T) {
	got := idleWarnings(solver.Result{Method: []string{"atcs", "windows"}, IdleOptions: []string{"MaxAge", "MoveWeight"}})
	testkit.Equal(t, "the warnings", strings.Join(got, "; "),
		"max_age had no effect: none of the methods that ran (atcs, windows) reads it; "+
			"move_weight had no effect: there is no initial plan")
}
