package problem

import (
	"encoding/json"
	"math/big"
	"strconv"
	"time"
)

// Time turns ticks into the user's unit.
func (o *Outline) Time(ticks int64) json.Number {
	if ticks%o.TimeScale == 0 {
		return json.Number(strconv.FormatInt(ticks/o.TimeScale, 10))
	}
	return Decimal(big.NewRat(ticks, o.TimeScale))
}

// Dates returns a function that dates a tick to the millisecond. It gives nil
// without a start, or outside the years that a date can be written in.
func (o *Outline) Dates() func(ticks int64) *string {
	if o.Start == nil {
		return func(int64) *string { return nil }
	}
	layout, zone := "2006-01-02T15:04:05.999", o.Start.Location()
	if o.Start.Zoned {
		layout += "Z07:00"
	}
	unit := big.NewInt(o.Unit.Duration().Milliseconds())
	return func(ticks int64) *string {
		millis := new(big.Int).Mul(big.NewInt(ticks), unit)
		millis.Div(millis, big.NewInt(o.TimeScale))
		if millis.BitLen() > 50 {
			return nil
		}
		at := time.UnixMilli(o.Start.At.UnixMilli() + millis.Int64()).In(zone)
		if at.Year() < 1 || at.Year() > 9999 {
			return nil
		}
		return new(at.Format(layout))
	}
}

// Location is the zone in which dates are read and shown.
func (s *Start) Location() *time.Location {
	if named, err := time.LoadLocation(s.Zone); s.Zone != "" && err == nil {
		return named
	}
	// JSON reads an offset that matches the host's as the host's zone, with its summer time.
	_, offset := s.At.Zone()
	return time.FixedZone("", offset)
}
