package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bench"
	"github.com/parptm/parptm/internal/bounds"
)

// tally sums one program's runs.
type tally struct {
	runs, reached, gapped int
	gaps, worstGap, costs float64
	time                  time.Duration
}

func (s set) measure(c config) error {
	instances, err := bench.ReadFolder(s.folder, c.instances)
	if err != nil {
		return err
	}
	values, err := readValues(s.values)
	if err != nil {
		return err
	}

	tallies := make([]tally, len(c.programs))
	for _, instance := range instances {
		if !strings.HasPrefix(instance.Name(), s.prefix) {
			continue
		}
		if err := s.measureInstance(c, instance, values, tallies); err != nil {
			return fmt.Errorf("%s: %w", instance.Name(), err)
		}
		if s.open {
			printRows(c, instance.Name(), tallies)
			clear(tallies)
		}
	}
	if !s.open {
		printRows(c, s.name, tallies)
	}
	return nil
}

func (s set) measureInstance(c config, instance bench.Instance, values map[string]float64, tallies []tally) error {
	value, known := valueOf(instance, values)
	for seed := c.firstSeed; seed < c.firstSeed+c.seeds; seed++ {
		flags := []string{"--seed", strconv.Itoa(seed), "--time-limit", fmt.Sprint(s.seconds)}
		if s.threads > 0 {
			flags = append(flags, "--cpus", strconv.Itoa(s.threads))
		}
		if known && !s.open && (!s.beatable || bounds.Find(instance.Bounds(), "shop-optimal") != nil) {
			flags = append(flags, "--target", strconv.FormatFloat(value, 'f', -1, 64))
		}

		for i, program := range c.programs {
			began := time.Now()
			cost, err := solve(program, instance.Text(), flags)
			if err != nil {
				return err
			}
			tallies[i].add(cost, value, time.Since(began))
			if c.each && cost > value {
				fmt.Printf("%s, seed %d, %s: %.0f for %.0f\n", instance.Name(), seed, filepath.Base(program), cost, value)
			}
		}
	}
	return nil
}

// solve fails on a plan that breaks a rule, as the program does. A program may come with flags of its own.
func solve(program string, instance []byte, flags []string) (cost float64, err error) {
	words := strings.Fields(program)
	command := exec.Command(words[0], append(append([]string{"solve", "-", "--json"}, words[1:]...), flags...)...)
	var complaints bytes.Buffer
	command.Stdin, command.Stderr = bytes.NewReader(instance), &complaints
	output, err := command.Output()
	if err != nil {
		return 0, fmt.Errorf("%w: %s", err, &complaints)
	}

	var result api.Result
	if err := json.Unmarshal(output, &result); err != nil {
		return 0, err
	}
	return result.Objective.Float64()
}

// add leaves a value of 0 out of the gaps.
func (t *tally) add(cost, value float64, took time.Duration) {
	t.runs++
	t.costs += cost
	t.time += took
	if cost <= value {
		t.reached++
	}
	if value == 0 {
		return
	}
	gap := 100 * (cost - value) / value
	if t.gapped == 0 || gap > t.worstGap {
		t.worstGap = gap
	}
	t.gapped++
	t.gaps += gap
}

func printRows(c config, name string, tallies []tally) {
	seeds := float64(c.seeds)
	for i, t := range tallies {
		fmt.Printf("| %s | %s | %.1f of %d | %.3f%% | %.3f%% | %.0f | %.1f s |\n",
			name, filepath.Base(c.programs[i]), float64(t.reached)/seeds, t.runs/c.seeds,
			t.gaps/float64(max(t.gapped, 1)), t.worstGap, t.costs/float64(t.runs), t.time.Seconds()/seeds)
	}
}
