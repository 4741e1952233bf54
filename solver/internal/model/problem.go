// Package model holds jobs, machines and calendars, and says which features a plant uses.
package model

import "slices"

// Job is one item to schedule.
type Job struct{ ProcessingTime, DueDate, Weight int64 }

// CostAt is the job's weighted tardiness.
func (j Job) CostAt(completion int64) int64 {
	if j.Weight == 0 || completion <= j.DueDate {
		return 0
	}
	return j.Weight * (completion - j.DueDate)
}

// Start stands for a machine's state before its first job.
const Start = -1

// Changeovers are one machine's setups, laid out as in solver.Problem.
type Changeovers struct {
	Setups        [][]int64
	Families      []int
	InitialSetups []int64
	// OwnSetups is by job, or nil. One is paid where Setups is Unlisted, or without Setups for each change of family.
	OwnSetups []int64
	// Map is nil, or stands in for Setups.
	Map *Map
}

// Unlisted in a matrix stands for the next job's own setup.
const Unlisted = -1

// Setup returns the setup before job to when it follows job from, or Start.
func (c *Changeovers) Setup(from, to int) int64 {
	if c.Map != nil && from != Start {
		return c.Map.Between(c.Map.Points[from], c.Map.Points[to])
	}
	if c.OwnSetups != nil && from != Start && from != to {
		return c.listedOrOwn(from, to)
	}
	return c.ListedSetup(from, to)
}

// ListedSetup is Setup where there are no own setups and no map. It is small enough to be inlined.
func (c *Changeovers) ListedSetup(from, to int) int64 {
	switch {
	case from == Start && c.InitialSetups != nil:
		return c.InitialSetups[to]
	case from == Start || from == to || c.Setups == nil:
		return 0
	case c.Families != nil:
		return c.Setups[c.Families[from]][c.Families[to]]
	default:
		return c.Setups[from][to]
	}
}

func (c *Changeovers) listedOrOwn(from, to int) int64 {
	own := c.OwnSetups[to]
	if c.Families != nil {
		from, to = c.Families[from], c.Families[to]
	}
	switch {
	case c.Setups != nil && c.Setups[from][to] != Unlisted:
		return c.Setups[from][to]
	case c.Setups == nil && from == to:
		return 0
	default:
		return own
	}
}

// SetupsFrom is Setup for many jobs, and fills in a row.
func (c *Changeovers) SetupsFrom(from int, jobs []int, row []int64) {
	switch {
	case from == Start || c.Setups == nil:
		for i, job := range jobs {
			row[i] = c.Setup(from, job)
		}
		return
	case c.Families != nil:
		setups := c.Setups[c.Families[from]]
		for i, job := range jobs {
			row[i] = setups[c.Families[job]]
		}
	default:
		setups := c.Setups[from]
		for i, job := range jobs {
			row[i] = setups[job]
		}
	}
	if own := slices.Index(jobs, from); own >= 0 {
		row[own] = 0
	}
}

// Problem is the paper's: one machine that never stops, with every job there at the start.
type Problem struct {
	Jobs []Job
	Changeovers
}

// HasSetups reports whether any change between jobs takes time.
func (c *Changeovers) HasSetups() bool {
	takesTime := func(row []int64) bool { return slices.ContainsFunc(row, func(setup int64) bool { return setup > 0 }) }
	return c.Map != nil || takesTime(c.OwnSetups) || slices.ContainsFunc(c.Setups, takesTime)
}
