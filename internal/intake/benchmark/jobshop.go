package benchmark

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/sheet"
)

// jobShopStart is a line of two or three numbers, and then one of more, after any comments and
// lines of words. A line with a tab would be a table's header.
var jobShopStart = regexp.MustCompile(
	`\A(?:[ \t]*(?:#[^\r\n]*|[^\d\s][^\t\r\n]*)?[\r\n]+)*` +
		`[ \t]*\d+[ \t]+\d+(?:[ \t]+[\d.]+)?[ \t]*[\r\n]` +
		`\s*\d+(?:[ \t]+\d+){3,}[ \t]*(?:[\r\n]|\z)`,
)

// JobShopStart is the most bytes that IsJobShop reads.
const JobShopStart = 1 << 14

// IsJobShop reports whether a text starts as a job shop's does, or a flexible one's.
func IsJobShop(text string) bool {
	return jobShopStart.MatchString(text[:min(len(text), JobShopStart)])
}

// numberLine is a line of a job shop's text.
type numberLine struct {
	place   string
	numbers []int
}

// option is a machine that can run an operation, by its number in the file.
type option struct{ machine, time int }

// ReadJobShop reads the text of the OR-Library's job shops, or of Brandimarte's flexible ones. Both start with the
// numbers of jobs and machines, and have a line for each job. Machines count from 0 if any has that number.
func ReadJobShop(d document.Draft, name, text string, limits document.Limits) error {
	lines, err := numberLines(name, text)
	if err != nil {
		return err
	}
	head, lines := lines[0], lines[1:]
	jobs, machines := head.numbers[0], head.numbers[1]
	switch {
	case len(lines) != jobs:
		return invalid("%s says that there are %d jobs, but %d lines follow it", head.place, jobs, len(lines))
	case machines > document.MostMachines:
		return document.TooMany(head.place, document.MostMachines, "machines")
	}
	routes, err := routesOf(lines, machines)
	if err != nil {
		return err
	}

	for m := range machines {
		unit := document.Unit{ID: "M" + strconv.Itoa(m+1), Place: notice.At(head.place)}
		d.Machines = append(d.Machines, document.Machine{Unit: unit})
	}
	base, steps := firstMachine(routes), 0
	for j, route := range routes {
		steps += len(route)
		if steps > limits.Jobs {
			return limits.TooManyJobs(name)
		}
		addRoute(d, document.Step{ID: "J" + strconv.Itoa(j+1), Place: notice.At(lines[j].place)}, route, base)
	}
	return nil
}

// numberLines passes over comments, and the words before and after the numbers.
func numberLines(name, text string) (lines []numberLine, _ error) {
	for number, rest := 1, text; rest != ""; number++ {
		var line string
		line, rest = sheet.CutLine(rest)
		words := strings.Fields(line)
		if len(words) == 0 || words[0][0] < '0' || words[0][0] > '9' {
			continue
		}
		if lines == nil {
			// A third number is the mean of the machines for an operation.
			words = words[:min(len(words), 2)]
		}

		own := numberLine{place: fmt.Sprintf("%s, line %d", name, number)}
		for _, word := range words {
			value, err := strconv.ParseUint(word, 10, 31)
			if err != nil {
				return nil, invalid("%s: %s is no whole number of at least 0", own.place, fault.Quote(word))
			}
			own.numbers = append(own.numbers, int(value))
		}
		lines = append(lines, own)
	}
	return lines, nil
}

// routesOf takes all lines as a job shop's if each has a pair for every machine, and else as flexible ones if it can.
func routesOf(lines []numberLine, machines int) (routes [][][]option, _ error) {
	var plain [][][]option
	var notFlexible, notPlain *numberLine
	full := true
	for at, line := range lines {
		route, fits := flexibleRoute(line.numbers)
		if !fits && notFlexible == nil {
			notFlexible = &lines[at]
		}
		if len(line.numbers)%2 > 0 && notPlain == nil {
			notPlain = &lines[at]
		}
		full = full && len(line.numbers) == 2*machines
		routes, plain = append(routes, route), append(plain, plainRoute(line.numbers))
	}

	switch {
	case notFlexible == nil:
		return routes, nil
	case full || notPlain == nil && notFlexible == &lines[0]:
		return plain, nil
	case notFlexible == &lines[0]:
		return nil, invalid("%s has a machine without a time: give pairs of a machine and a time", notPlain.place)
	default:
		return nil, invalid("%s does not have the operations and machines that its counts say", notFlexible.place)
	}
}

func plainRoute(numbers []int) (route [][]option) {
	for ; len(numbers) > 1; numbers = numbers[2:] {
		route = append(route, []option{{numbers[0], numbers[1]}})
	}
	return route
}

func flexibleRoute(numbers []int) (route [][]option, fits bool) {
	steps, rest := numbers[0], numbers[1:]
	for len(route) < steps && len(rest) > 0 && rest[0] > 0 && len(rest) > 2*rest[0] {
		var options []option
		for _, single := range plainRoute(rest[1 : 1+2*rest[0]]) {
			options = append(options, single...)
		}
		route, rest = append(route, options), rest[1+2*rest[0]:]
	}
	return route, steps > 0 && len(route) == steps && len(rest) == 0
}

func firstMachine(routes [][][]option) int {
	for _, route := range routes {
		for _, options := range route {
			for _, own := range options {
				if own.machine == 0 {
					return 0
				}
			}
		}
	}
	return 1
}

func addRoute(d document.Draft, own document.Step, route [][]option, base int) {
	job := document.Job{Step: own, Weight: cell.One}
	for at, options := range route {
		step := document.Step{ID: strconv.Itoa(at + 1), Place: job.Place}
		for _, own := range options {
			if own.machine-base >= len(d.Machines) {
				d.Log.Failf("%s names machine %d, but there are %d, from %d", job.Place, own.machine, len(d.Machines), base)
				return
			}
			time := document.MachineTime{Machine: d.Machines[own.machine-base].ID, Time: cell.NewRatio(int64(own.time), 1)}
			step.Durations = append(step.Durations, time)
		}
		job.Operations = append(job.Operations, step)
	}
	d.Jobs = append(d.Jobs, job)
}
