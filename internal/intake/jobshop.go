package intake

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/sheet"
)

// jobShopStart is a line of two or three numbers, and then one of more, after any comments and
// lines of words. A line with a tab would be a table's header.
var jobShopStart = regexp.MustCompile(
	`\A(?:[ \t]*(?:#[^\r\n]*|[^\d\s][^\t\r\n]*)?[\r\n]+)*` +
		`[ \t]*\d+[ \t]+\d+(?:[ \t]+[\d.]+)?[ \t]*[\r\n]` +
		`\s*\d+(?:[ \t]+\d+){3,}[ \t]*(?:[\r\n]|\z)`,
)

// JobShopStart is the most bytes that LooksLikeJobShop reads.
const JobShopStart = 1 << 14

// LooksLikeJobShop reports whether a text starts as a job shop's does, or a flexible one's.
func LooksLikeJobShop(text string) bool {
	return jobShopStart.MatchString(text[:min(len(text), JobShopStart)])
}

// numberLine is a line of a job shop's text.
type numberLine struct {
	place   string
	numbers []int
}

// option is a machine that can run an operation, by its number in the file.
type option struct{ machine, time int }

// readJobShop reads the text of the OR-Library's job shops, or of Brandimarte's flexible ones. Both start with the
// numbers of jobs and machines, and have a line for each job. Machines count from 0 if any has that number.
func (d *draft) readJobShop(from source) error {
	lines, err := numberLines(from)
	if err != nil {
		return err
	}
	head, lines := lines[0], lines[1:]
	jobs, machines := head.numbers[0], head.numbers[1]
	switch {
	case len(lines) != jobs:
		return invalid("%s says that there are %d jobs, but %d lines follow it", head.place, jobs, len(lines))
	case machines > MostMachines:
		return fault.New(fault.TooLarge, "%s: there are more than the limit of %d machines", head.place, MostMachines)
	}
	routes, err := routesOf(lines, machines)
	if err != nil {
		return err
	}
	if err := d.settle(); err != nil {
		return err
	}

	for m := range machines {
		d.addMachine("M"+strconv.Itoa(m+1), head.place)
	}
	base := firstMachine(routes)
	for j, route := range routes {
		if len(d.jobs)+len(route) > d.limits.Jobs {
			return d.limits.tooManyJobs(from.name)
		}
		d.addRoute(draftJob{id: "J" + strconv.Itoa(j+1), weight: one, place: lines[j].place}, route, base)
	}
	if err := d.err(); err != nil {
		return err
	}
	return d.withoutSetups()
}

// numberLines passes over comments, and the words before and after the numbers.
func numberLines(from source) (lines []numberLine, _ error) {
	for number, rest := 1, from.text; rest != ""; number++ {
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

		own := numberLine{place: fmt.Sprintf("%s, line %d", from.name, number)}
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

func (d *draft) addRoute(job draftJob, route [][]option, base int) {
	var steps []draftJob
	for at, options := range route {
		step := draftJob{id: strconv.Itoa(at + 1), place: job.place, times: map[int]*ratio{}}
		for _, own := range options {
			if own.machine-base >= len(d.machines) {
				d.faults.Addf("%s names machine %d, but there are %d, from %d", job.place, own.machine, len(d.machines), base)
			}
			step.times[own.machine-base] = &ratio{Numerator: int64(own.time), Denominator: 1}
		}
		steps = append(steps, step)
	}
	d.addOperations(job, steps)
}
