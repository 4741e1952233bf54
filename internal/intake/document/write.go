package document

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/parptm/parptm/internal/cell"
)

// object is JSON in the making: its fields, each with its name.
type object []string

// put leaves an empty value out.
func (o *object) put(name, value string) {
	if value != "" {
		*o = append(*o, quoted(name)+": "+value)
	}
}

func (o *object) text() string { return "{" + strings.Join(*o, ", ") + "}" }

func quoted(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
		return `"` + text + `"`
	}
	data, _ := json.Marshal(text) // a string always encodes
	return string(data)
}

func label(text string) string {
	if text == "" {
		return ""
	}
	return quoted(text)
}

// array is empty for nil.
func array[Item any](items []Item, write func(Item) string) string {
	if items == nil {
		return ""
	}
	written := make([]string, len(items))
	for i, item := range items {
		written[i] = write(item)
	}
	return "[" + strings.Join(written, ", ") + "]"
}

// number has enough decimals that the reader's rounding brings a fraction such as 1/3 back.
func number(r cell.Ratio) string {
	if r.Denominator == 1 {
		return strconv.FormatInt(r.Numerator, 10)
	}
	if places, exact := r.Rat().FloatPrec(); exact && places <= 12 {
		return r.Rat().FloatString(places)
	}
	return r.Rat().FloatString(12)
}

func optional(r *cell.Ratio) string {
	if r == nil {
		return ""
	}
	return number(*r)
}

// amount rounds a fraction in the given direction. A duration is rounded up to a second, so it stays the same if its
// quantity is a trace less, or its rate a trace more.
func amount(value *big.Rat, up bool) string {
	if value == nil {
		return ""
	}
	if places, exact := value.FloatPrec(); exact && places <= 12 {
		return value.FloatString(places)
	}
	near, _ := value.Float64()
	if up {
		return strconv.FormatFloat(near*(1+1e-14), 'g', 16, 64)
	}
	return strconv.FormatFloat(near*(1-1e-14), 'g', 16, 64)
}

func flag(value *bool) string {
	if value == nil {
		return ""
	}
	return strconv.FormatBool(*value)
}

// writer sends long lists out line by line.
type writer struct {
	*Instance
	out  *bufio.Writer
	zone *time.Location
	// fields counts those that are written.
	fields int
}

// Write gives the JSON of the API.
func (d *Instance) Write(out io.Writer) error {
	w := &writer{Instance: d, out: bufio.NewWriter(out)}
	w.field("name", label(d.Name))
	if d.Start != nil {
		w.zone = d.Start.Location()
		w.field("start", w.date(d.Start.At))
		w.field("time_zone", label(d.Start.Zone))
	}
	w.field("now", w.moment(d.Now))
	w.field("start_within", optional(d.StartWithin))
	w.field("time_unit", quoted(string(d.Unit)))
	w.field("setup_weight", optional(d.SetupWeight))
	w.field("makespan_weight", optional(d.MakespanWeight))
	w.field("pausable", flag(d.Pausable))
	w.travel()
	w.field("calendar", w.calendar(d.Calendar))
	lines(w, "resources", d.Resources, func(r Resource) string { return w.unit(r).text() })
	lines(w, "machines", d.Machines, w.machine)
	lines(w, "jobs", d.Jobs, w.job)
	w.setups()

	_, _ = w.out.WriteString("\n}\n") // Flush reports it
	return w.out.Flush()
}

func (w *writer) field(name, value string) {
	if value == "" {
		return
	}
	before := ",\n "
	if w.fields == 0 {
		before = "{\n "
	}
	w.fields++
	_, _ = w.out.WriteString(before + quoted(name) + ": " + value) // Flush reports it
}

// line adds an entry to the array that is open, or opens it.
func (w *writer) line(name string, index int, entry string) {
	if index == 0 {
		w.field(name, "[\n  "+entry)
		return
	}
	_, _ = w.out.WriteString(",\n  " + entry) // Flush reports it
}

func (w *writer) endLines(count int) {
	if count > 0 {
		_, _ = w.out.WriteString("\n ]") // Flush reports it
	}
}

func lines[Item any](w *writer, name string, items []Item, write func(Item) string) {
	for index, item := range items {
		w.line(name, index, write(item))
	}
	w.endLines(len(items))
}

func (w *writer) date(at time.Time) string {
	layout := "2006-01-02T15:04:05.999"
	if w.Start.Zoned {
		layout += "Z07:00"
	}
	return quoted(at.In(w.zone).Format(layout))
}

func (w *writer) moment(m *Moment) string {
	if m == nil {
		return ""
	}
	millis := new(big.Rat).Mul(m.Rat(), big.NewRat(w.Unit.Duration().Milliseconds(), 1))
	if !m.Dated || w.Start == nil || !millis.IsInt() || millis.Num().BitLen() > 41 {
		return number(m.Ratio)
	}
	return w.date(time.UnixMilli(w.Start.At.UnixMilli() + millis.Num().Int64()))
}

func (w *writer) calendar(c Calendar) string {
	period := func(p Period) string { return fmt.Sprintf(`{"from": %s, "to": %s}`, w.moment(p.From), w.moment(p.To)) }
	var o object
	o.put("shifts", array(c.Shifts, shift))
	o.put("open", array(c.Open, period))
	o.put("closed", array(c.Closed, period))
	if c.ClosedByDefault {
		o.put("closed_by_default", "true")
	}
	if o == nil {
		return ""
	}
	return o.text()
}

func shift(s Shift) string {
	var days []string
	for day := time.Monday; day <= 7; day++ {
		if s.Days.Has(day % 7) {
			days = append(days, strings.ToLower((day % 7).String()[:3]))
		}
	}
	clock := func(since time.Duration) string {
		seconds := int(since.Seconds())
		return quoted(strings.TrimSuffix(fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60), ":00"))
	}
	return fmt.Sprintf(`{"days": %s, "from": %s, "to": %s}`, array(days, quoted), clock(s.From), clock(s.To))
}

func (w *writer) unit(u Unit) *object {
	o := &object{}
	o.put("id", quoted(u.ID))
	o.put("group", label(u.Group))
	if u.Count > 1 {
		o.put("count", strconv.Itoa(u.Count))
	}
	o.put("calendar", w.calendar(u.Calendar))
	return o
}

func (o *object) putNeeds(needs Needs) {
	o.put("needs", array(needs.ForWork, quoted))
	o.put("setup_needs", array(needs.ForSetup, quoted))
}

func (w *writer) machine(m Machine) string {
	o := w.unit(m.Unit)
	o.put("rate", amount(m.Rate, true))
	o.put("initial_family", label(m.InitialFamily))
	o.put("available_from", w.moment(m.AvailableFrom))
	o.put("available_until", w.moment(m.AvailableUntil))
	o.put("capacity", optional(m.Capacity))
	o.put("use_cost", optional(m.UseCost))
	o.putNeeds(m.Needs)
	return o.text()
}

func (w *writer) step(s Step) *object {
	o := &object{}
	o.put("id", quoted(s.ID))
	// Pairs name ids only where no job has a family.
	if w.Pairs == nil || !w.Pairs.ByID {
		o.put("family", label(s.Family))
	}
	o.put("processing_time", optional(s.Duration))
	if s.Durations != nil {
		var times object
		for _, own := range s.Durations {
			times.put(own.Machine, number(own.Time))
		}
		o.put("processing_times", times.text())
	}
	o.put("quantity", amount(s.Quantity, false))
	o.put("rate", amount(s.Rate, true))
	o.put("machines", array(s.Machines, quoted))
	o.put("release_date", w.moment(s.Release))
	o.put("start_at", w.moment(s.StartAt))
	o.put("setup_time", optional(s.Setup))
	o.put("wait", optional(s.Wait))
	o.put("pausable", flag(s.Pausable))
	o.put("load", optional(s.Load))
	o.putNeeds(s.Needs)
	o.put("status", label(string(s.Status)))
	o.put("machine", label(s.Machine))
	o.put("remaining", optional(s.Remaining))
	o.put("quantity_done", amount(s.QuantityDone, true))
	o.put("ended_at", w.moment(s.EndedAt))
	return o
}

func (w *writer) job(job Job) string {
	o := w.step(job.Step)
	o.put("due_date", w.moment(job.Due))
	o.put("hard_deadline", w.moment(job.Deadline))
	o.put("start_within", optional(job.StartWithin))
	o.put("weight", number(job.Weight))
	o.putPoint(job.At)
	o.put("after", array(job.After, quoted))
	if len(job.Attributes) > 0 {
		var attributes object
		for _, name := range slices.Sorted(maps.Keys(job.Attributes)) {
			attributes.put(name, quoted(job.Attributes[name]))
		}
		o.put("attributes", attributes.text())
	}
	o.put("operations", array(job.Operations, func(s Step) string { return w.step(s).text() }))
	return o.text()
}

func (w *writer) setups() {
	w.field("initial_family", label(w.InitialFamily))
	w.field("default_setup", optional(w.DefaultSetup))
	if w.SumsSetups {
		w.field("setup_rule", quoted("sum"))
	}
	row := func(values []int64, scale int64) string {
		return array(values, func(value int64) string { return number(cell.NewRatio(value, scale)) })
	}
	if w.Initial != nil {
		w.field("initial_setup_times", row(w.Initial.Values, w.Initial.Scale))
	}
	if w.Final != nil {
		w.field("final_setup_times", row(w.Final.Values, w.Final.Scale))
	}
	if w.Matrix != nil {
		rows := slices.Collect(slices.Chunk(w.Matrix.Values, len(w.Jobs)))
		lines(w, "setup_times", rows, func(values []int64) string { return row(values, w.Matrix.Scale) })
	}

	forbidden := slices.Clone(w.Forbidden)
	if w.Pairs != nil {
		forbidden = append(forbidden, w.pairs()...)
	}
	lines(w, "forbidden", forbidden, func(c Change) string { return change(c).text() })
}

func change(c Change) *object {
	o := &object{}
	o.put("from", quoted(c.From))
	o.put("to", quoted(c.To))
	o.put("machine", label(c.Machine))
	return o
}

// pairs writes those that have a time, and returns the rest.
func (w *writer) pairs() (forbidden []Change) {
	count := 0
	for pair := range w.Pairs.All {
		own := Change{pair.From, pair.To, pair.Machine}
		switch {
		case pair.Forbidden:
			forbidden = append(forbidden, own)
		case pair.Complain == nil:
			o := change(own)
			o.put("attribute", label(pair.Attribute))
			o.put("time", number(pair.Time))
			w.line("family_setups", count, o.text())
			count++
		}
	}
	w.endLines(count)
	return forbidden
}
