package problem

import (
	"encoding/json"
	"math/big"
	"time"

	"github.com/parptm/parptm/solver"
)

// Plan is a sequence with the setups that it pays, from which a schedule follows
// without the matrix.
type Plan struct {
	IDs    []string
	Setups []int64
}

// Plan names the jobs of a solver's sequence.
func (p *Problem) Plan(sequence []int) Plan {
	plan, exact, previous := Plan{}, p.Exact(), solver.Start
	for _, job := range sequence {
		plan.IDs, plan.Setups = append(plan.IDs, p.Jobs[job].ID), append(plan.Setups, exact.Setup(previous, job))
		previous = job
	}
	return plan
}

// Time turns ticks into the user's unit.
func (o *Outline) Time(ticks int64) json.Number { return Decimal(big.NewRat(ticks, o.TimeScale)) }

// Dates returns a function that dates a tick to the millisecond. It gives nil
// without a start, or outside the years that a date can be written in.
func (o *Outline) Dates() func(ticks int64) *string {
	if o.Start == nil {
		return func(int64) *string { return nil }
	}
	layout, zone := "2006-01-02T15:04:05.999", o.Start.At.Location()
	if _, offset := o.Start.At.Zone(); o.Start.Zoned {
		// JSON reads an offset that matches the host's as the host's zone, with its summer time.
		layout, zone = layout+"Z07:00", time.FixedZone("", offset)
	}
	if named, err := time.LoadLocation(o.Start.Zone); o.Start.Zone != "" && err == nil {
		zone = named
	}
	unit := big.NewInt(o.Unit.Duration().Milliseconds())
	return func(ticks int64) *string {
		millis := new(big.Int).Mul(big.NewInt(ticks), unit)
		if millis.Div(millis, big.NewInt(o.TimeScale)); millis.BitLen() > 50 {
			return nil
		}
		at := time.UnixMilli(o.Start.At.UnixMilli() + millis.Int64()).In(zone)
		if at.Year() < 1 || at.Year() > 9999 {
			return nil
		}
		return new(at.Format(layout))
	}
}
