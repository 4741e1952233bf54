package propose

import (
	"math"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/words"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/sheet"
)

// describeRows finds the table's decimal mark, and the rows that do not count.
func (p *Proposer) describeRows(g *guess) {
	var numbers []string
	for _, c := range g.where(func(c *column) bool {
		return c.out.Role.IsSpan() || c.out.Role.IsMoment() && c.out.Format == "" && g.Kind != mapping.SetupList ||
			slices.Contains(numeric, c.out.Role)
	}) {
		if g.Source.Sheet.Name == "" {
			numbers = append(numbers, g.valuesOf(c).texts...)
			continue
		}
		for _, r := range g.Source.Head() {
			if own := r.At(c.Column); !own.Numeric {
				numbers = append(numbers, own.Text)
			}
		}
	}
	g.DecimalMark = markAmong(numbers)

	hasPeriods := g.has(mapping.Period, mapping.From, mapping.Hours) || g.periodFlag() != nil
	if hasPeriods && slices.Contains(g.Kind.Roles(), mapping.Period) {
		p.describePeriods(g)
	}
	if g.Kind == mapping.Jobs || g.Kind == mapping.Operations {
		p.findDoneColumn(g)
	}
	for _, c := range g.columns[:min(len(g.columns), 2)] {
		for _, text := range g.valuesOf(c).texts {
			if len(text) < 24 && !strings.ContainsAny(text, "0123456789") && words.Meaning(text, "total") != "" &&
				g.isTotal(text, g.valuesOf(c).rows[text]) {
				g.SkipRows = append(g.SkipRows, text)
			}
		}
	}
	p.checkSamples(g)
}

// findDoneColumn takes ticks under a header such as "Done" for the status.
func (p *Proposer) findDoneColumn(g *guess) {
	for _, c := range g.where(func(c *column) bool {
		return c.holds.isFlag() && !c.told && (c.out.Role == "" || c.out.Role == mapping.QuantityDone)
	}) {
		if words.Meaning(c.Text, "is-cancelled", "is-held", "is-done") != "" && len(c.Words) < 3 && !g.has(mapping.Status) {
			c.out.Role = mapping.Status
		}
	}
}

// isTotal tells a row of totals from a stop that is called Total.
func (g *guess) isTotal(label string, number int) bool {
	sums, rows := map[int]float64{}, 0
	for r := range g.Source.RowsAfter(g.LastHeaderRow) {
		if r.Number == number {
			lacks := func(c *column) bool { return c.out.Role != "" && c.holds.filled > rows/2 && r.At(c.Column).Text == "" }
			isSum := func(c sheet.Cell) bool {
				value, isNumber := cell.Roughly(c.Text)
				return isNumber && rows > 1 && value > 0 && math.Abs(value-sums[c.Column]) < 1e-6
			}
			return r.Cells[0].Text == label &&
				(g.Kind != mapping.Jobs || slices.ContainsFunc(g.columns, lacks) || slices.ContainsFunc(r.Cells, isSum))
		}
		rows++
		for _, c := range r.Cells {
			value, _ := cell.Roughly(c.Text)
			sums[c.Column] += value
		}
	}
	return false
}

func isSample(text string) bool {
	lower := strings.ToLower(text)
	return strings.HasPrefix(lower, "example") || strings.HasPrefix(lower, "sample ")
}

// checkSamples asks about a template's example rows that were left beside real orders.
func (p *Proposer) checkSamples(g *guess) {
	isReal := func(orders *guess) bool {
		id := orders.of(mapping.ID)
		return id != nil && slices.ContainsFunc(orders.valuesOf(id).texts, func(text string) bool { return !isSample(text) })
	}
	key := g.of(map[mapping.Kind]mapping.Role{
		mapping.Jobs: mapping.ID, mapping.Machines: mapping.Machine, mapping.Shifts: mapping.Machine,
		mapping.Closures: mapping.Machine,
	}[g.Kind])
	if key == nil || key.out.Role == "" || !slices.ContainsFunc(p.ofKind(mapping.Jobs), isReal) {
		return
	}
	own := g.valuesOf(key)
	if samples := slices.DeleteFunc(slices.Clone(own.texts),
		func(text string) bool { return !isSample(text) }); len(samples) > 0 {
		p.log.Doubtf(notice.About(notice.OddValue, samples[0]), "%s: %s look like examples that were left in, and count "+
			"like any other row", g.Source.RowPlace(own.rows[samples[0]]), fault.Some(samples))
	}
}
