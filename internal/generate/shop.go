package generate

import (
	"bufio"
	"io"
	"math/rand/v2"
)

// Shop says what a drawn instance has beyond a plant.
type Shop struct {
	Plant
	// Operations is each job's number. It visits as many work centres, in an order of its own, and the machines are
	// shared out among those.
	Operations int
	// Operators work the machines, and Setters change them over. With 0, the machines need none.
	Operators, Setters int
}

// IsPlant reports whether the shop adds nothing.
func (s Shop) IsPlant() bool { return s.Operations <= 1 && s.Operators+s.Setters == 0 }

// Write draws a shop by a recipe. Without families, each operation has a setup of its own.
func (s Shop) Write(w io.Writer, name string, r Recipe) error {
	out, rng := output{bufio.NewWriter(w)}, rand.New(rand.NewPCG(r.Seed, 2))
	out.printf(`{"name": %q`, name)
	if s.Shifts {
		out.printf("%s", weekdayShifts)
	}
	s.writeCentres(out)

	// The work is spread over the machines that can run at once.
	working := max(s.Machines, s.Operations)
	if s.Operators > 0 {
		working = min(working, s.Operators)
	}
	step := r.step()
	horizon, way := step*float64(r.Jobs*s.Operations)/float64(working), step*float64(s.Operations)
	setup := func() int64 { return rng.Int64N(int64(200*r.Severity) + 1) }
	out.list("jobs", r.Jobs, func(j int) {
		due := int64(way) + r.drawDueDate(rng, horizon)
		out.printf(`{"id": "J%d", "due_date": %d, "weight": %d`, j+1, s.elapsed(due), 1+rng.IntN(10))
		if r.Families > 0 {
			out.printf(`, "family": "F%d"`, rng.IntN(r.Families))
		}
		if rng.Float64() < s.Releases {
			out.printf(`, "release_date": %d`, s.elapsed(rng.Int64N(due-int64(way)+1)))
		}

		separator := `, "operations": [`
		for _, centre := range rng.Perm(s.Operations) {
			out.printf(`%s{"machines": ["W%d"], "processing_time": %d`, separator, centre+1, 50+rng.IntN(101))
			if r.Families == 0 && r.Severity > 0 {
				out.printf(`, "setup_time": %d`, setup()*3/10)
			}
			out.printf("}")
			separator = ", "
		}
		out.printf("]}")
	})

	if r.Families > 0 {
		out.list("family_setups", r.Families*r.Families, func(i int) {
			from, to, time := i/r.Families, i%r.Families, setup()
			if from == to {
				time = 0
			}
			out.printf(`{"from": "F%d", "to": "F%d", "time": %d}`, from, to, time)
		})
	}
	out.printf("}\n")
	return out.Flush()
}

func (s Shop) writeCentres(out output) {
	type crew struct {
		id, field string
		count     int
	}
	var crews []crew
	for _, own := range []crew{{"Operator", "needs", s.Operators}, {"Setter", "setup_needs", s.Setters}} {
		if own.count > 0 {
			crews = append(crews, own)
		}
	}
	if crews != nil {
		out.list("resources", len(crews), func(i int) { out.printf(`{"id": %q, "count": %d}`, crews[i].id, crews[i].count) })
	}

	out.list("machines", s.Operations, func(centre int) {
		out.printf(`{"id": "W%d", "count": %d`, centre+1, max((s.Machines+s.Operations-1-centre)/s.Operations, 1))
		for _, own := range crews {
			out.printf(`, %q: [%q]`, own.field, own.id)
		}
		out.printf("}")
	})
}
