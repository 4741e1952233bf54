package jsondoc

import (
	"cmp"
	"errors"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
)

// scalar reads text, a number or a boolean. It is empty for null.
func (r *reader) scalar(place string) string {
	if first := r.peek(); first == 't' || first == 'f' {
		return r.value()
	}
	return r.label(place)
}

// label reads text, or a number that serves as a name. It is empty for null.
func (r *reader) label(place string) string {
	if r.peek() == '"' {
		return r.string()
	}
	text := r.value()
	if _, err := cell.ParseDecimal(text); err != nil && text != null && r.broken == nil {
		r.Log.Failf("%s must be text, not %s", notice.At(place), fault.Quote(text))
	}
	return strings.TrimSuffix(text, null)
}

// labels is never nil.
func (r *reader) labels(place string, most int, what string) []string {
	names := []string{}
	r.entries(place, func(index int) {
		names = append(names, r.label(place))
		if index == most {
			r.Log.Refuse(document.TooMany(place, most, what))
		}
	})
	return names
}

// numeral returns the next value, which may be in quotes.
func (r *reader) numeral() string {
	if r.peek() == '"' {
		return strings.TrimSpace(r.string())
	}
	return r.value()
}

func (r *reader) badValue(place, text string, err error) {
	if r.broken == nil {
		document.BadValue(r.Log, notice.At(place), text, err)
	}
}

// number reads the next value, and is nil for null.
func (r *reader) number(place string, read func(text string) (cell.Ratio, error)) *cell.Ratio {
	text := r.numeral()
	if text == null {
		return nil
	}
	value, err := read(text)
	if err != nil {
		r.badValue(place, text, err)
	}
	return &value
}

// amount reads a number of at least 0 that is no time.
func (r *reader) amount(place string) *big.Rat {
	text := r.numeral()
	number, err := cell.ParseDecimal(text)
	if err == nil && number.Float() < 0 {
		err = cell.ErrNegative
	}
	if err != nil {
		r.badValue(place, text, err)
		return big.NewRat(1, 1)
	}
	return number.Rat()
}

func (r *reader) rate(place string) *big.Rat {
	rate := r.amount(place)
	if rate.Sign() == 0 {
		r.Log.Failf("%s is 0, so nothing would ever be made: give a rate above 0", notice.At(place))
	}
	return rate
}

func (r *reader) count(place string, most int) int {
	count := r.amount(place)
	switch {
	case !count.IsInt() || count.Sign() == 0:
		r.Log.Failf("%s is %s: give a whole number from 1", notice.At(place), problem.Decimal(count))
	case count.Cmp(big.NewRat(int64(most), 1)) > 0:
		r.Log.Refuse(fault.New(fault.TooLarge, "%s is %s, more than the limit of %d", place, problem.Decimal(count), most))
	default:
		return int(count.Num().Int64())
	}
	return 1
}

func (r *reader) boolean(place string) *bool {
	text := r.numeral()
	if text != "true" && text != "false" {
		r.Log.Failf("%s is %s: give true or false", notice.At(place), fault.Quote(text))
	}
	return new(text == "true")
}

// pendingMoment is a date as it was written.
type pendingMoment struct {
	target      *document.Moment
	place, text string
	date        cell.Date
	edge        document.Edge
}

// moment reads a number, or a date that resolveMoments will fill in.
func (r *reader) moment(place string, edge document.Edge) *document.Moment {
	text, target := r.numeral(), &document.Moment{Ratio: cell.Zero}
	number, err := cell.ParseDecimal(text)
	if err == nil {
		text, err = r.asTimestamp(place, text, number.Float())
	}
	if !errors.Is(err, cell.ErrNotANumber) {
		target.Ratio, err = r.Offset(text)
	} else {
		var date cell.Date
		date, err = cell.ParseDate(text)
		if err == nil {
			r.moments = append(r.moments, pendingMoment{target, place, text, date, edge})
		}
	}
	if err != nil {
		r.badValue(place, text, err)
	}
	return target
}

// asTimestamp returns a date and ErrNotANumber for a Unix timestamp near the start, which as a time from the start
// would be decades away.
func (r *reader) asTimestamp(place, text string, number float64) (string, error) {
	for _, notation := range []cell.Notation{cell.UnixSeconds, cell.UnixMillis} {
		switch topic := notice.About(notice.Notation, "Unix timestamps"); {
		case number < 1e9:
		case r.Start != nil && notation.Near(number, r.Start.At):
			r.Log.Assumef(topic, "moments that look like Unix timestamps near the start were read as such")
			return notation.Spell(number, true), cell.ErrNotANumber
		case r.Start == nil && notation.Near(number, time.Now()) && !r.doubted:
			r.doubted = true
			r.Log.Doubtf(topic.Taking("start").Advising("if it is one, set start"),
				"%s: %s looks like a Unix timestamp, but was read as %s from the start", notice.At(place), text, r.Unit)
		}
	}
	return text, nil
}

// resolveMoments reads all dates together, since one can settle how to read the others.
func (r *reader) resolveMoments(order string) {
	var votes cell.Votes
	for _, m := range r.moments {
		votes.Add(m.date)
		r.Clock.Observe(notice.At(m.place), m.date)
	}
	r.Clock.AdoptZone()

	for _, m := range r.moments {
		read, err := r.Clock.Read(notice.At(m.place), m.text, m.date, cmp.Or(order, votes.Order()), m.edge)
		if err != nil {
			document.BadValue(r.Log, notice.At(m.place), m.text, err)
			continue
		}
		*m.target = *read
	}
	r.Clock.AskForStart()
}

func (r *reader) status(place string) problem.Status {
	text := r.label(place)
	status := problem.Status(cell.Fold(text))
	if !slices.Contains(problem.Statuses, status) {
		r.Log.Failf("%s is %s: use one of %s", notice.At(place), fault.Quote(text), problem.Statuses)
	}
	return status
}
