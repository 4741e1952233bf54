package main

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/parptm/parptm/internal/testkit"
)

func TestValuesAreFoundByEitherHeading(t *testing.T) {
	for _, table := range []string{"set,instance,best\nx,a,7\n", "file,objective,setup_time\na.json,7,1\n"} {
		path := filepath.Join(t.TempDir(), "values.csv")
		testkit.Check(t, os.WriteFile(path, []byte(table), 0o600))
		values, err := readValues(path)
		testkit.Check(t, err)
		testkit.Equal(t, "the value", values["a"], 7)
	}
}

func TestAValueOfZeroHasNoGap(t *testing.T) {
	var sum tally
	for _, run := range [][2]float64{{90, 100}, {5, 0}, {120, 100}} {
		sum.add(run[0], run[1], time.Second)
	}
	want := tally{runs: 3, reached: 1, gapped: 2, gaps: 10, worstGap: 20, costs: 215, time: 3 * time.Second}
	testkit.Equal(t, "the tally", sum, want)
}
