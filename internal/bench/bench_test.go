package bench

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/testkit"
	"github.com/parptm/parptm/solver"
)

func TestAFolderIsRunInNaturalOrderOverSeeds(t *testing.T) {
	folder := t.TempDir()
	for name, duration := range map[string]int{"line_10": 10, "line_9": 9, "other": 1} {
		instance := fmt.Sprintf(`{"jobs": [{"processing_time": %d, "due_date": 0}]}`, duration)
		testkit.Check(t, os.WriteFile(filepath.Join(folder, name+".json"), []byte(instance), 0o600))
	}
	instances, err := ReadFolder(folder, regexp.MustCompile("line"))
	testkit.Check(t, err)
	testkit.Equal(t, "the instances", len(instances), 2)
	testkit.Equal(t, "their order", instances[0].Name()+" "+instances[1].Name(), "line_9 line_10")

	done := 0
	plan := Plan{
		Instances:  instances,
		OptionSets: []api.Options{{}},
		Seeds:      []int64{1, 2},
		OnProgress: func(runs int) { done = runs },
	}
	report, err := plan.Local(t.Context(), solver.NewPool(1))
	testkit.Check(t, err)
	testkit.Equal(t, "the runs", done, 4)

	var table strings.Builder
	testkit.Check(t, report.Write(&table, "csv"))
	testkit.Contains(t, table.String(), "line_9,", "line_10,", ",9,", ",10,")
}
