package model

import "slices"

// Origin is a job's place in the initial plan.
type Origin struct{ Machine, Position int }

// New is the machine of a job that the initial plan lacks.
const New = -1

// OriginsIn gives each of so many jobs its place in a plan.
func OriginsIn(plan Plan, jobs int) []Origin {
	origins := slices.Repeat([]Origin{{Machine: New}}, jobs)
	for m, sequence := range plan {
		for position, job := range sequence {
			origins[job] = Origin{m, position}
		}
	}
	return origins
}
