// Figures measures one or more builds of parptm on the public sets, as a user runs them. The builds take
// turns on each instance, so that a noisy machine slows them alike.
//
//	go run ./internal/bench/figures -benchmarks DIR -plants DIR -seeds 3 ./parptm-released ./parptm
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"regexp"
)

type config struct {
	benchmarks, plants string
	firstSeed, seeds   int
	sets, instances    *regexp.Regexp
	each               bool
	programs           []string
}

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "figures:", err)
		os.Exit(1)
	}
}

func run() error {
	c, err := parseFlags()
	if err != nil {
		return err
	}

	fmt.Println("| Set | Program | Reached | Mean gap | Worst gap | Mean cost | Time |")
	fmt.Println("|---|---|---|---|---|---|---|")
	for _, s := range sets(c) {
		if !c.sets.MatchString(s.name) {
			continue
		}
		if err := s.measure(c); err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
	}
	return nil
}

func parseFlags() (config, error) {
	var c config
	flag.StringVar(&c.benchmarks, "benchmarks", os.Getenv("BENCHMARKS_DIR"), "the folder of the public sets")
	flag.StringVar(&c.plants, "plants", "", "a folder of plants, with their baseline.csv")
	flag.IntVar(&c.firstSeed, "first-seed", 1, "the first seed")
	flag.IntVar(&c.seeds, "seeds", 3, "the number of seeds")
	flag.BoolVar(&c.each, "each", false, "list every run that misses its value")
	sets := flag.String("sets", "", "measure only the sets that match this pattern")
	instances := flag.String("instances", "", "measure only the instances that match this pattern")
	flag.Parse()

	c.programs = flag.Args()
	if len(c.programs) == 0 {
		return c, errors.New("name at least one parptm program")
	}
	var setsErr, instancesErr error
	c.sets, setsErr = regexp.Compile(*sets)
	c.instances, instancesErr = regexp.Compile(*instances)
	return c, errors.Join(setsErr, instancesErr)
}
