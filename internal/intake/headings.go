package intake

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
)

// field is what a column holds, by its name in the columns parameter.
type field string

const (
	idField         field = "id"
	familyField     field = "family"
	processingField field = "processing_time"
	dueField        field = "due_date"
	weightField     field = "weight"
	fromField       field = "from"
	toField         field = "to"
	setupField      field = "setup_time"
)

var (
	jobColumns   = []field{idField, familyField, processingField, dueField, weightField}
	setupColumns = []field{fromField, toField, setupField}
)

// synonyms are squeezed headers. Where several columns fit a field, the earliest here wins.
var synonyms = map[field][]string{
	idField: strings.Fields(`id jobid job orderid order workorder productionorder wo po mo stopid stop taskid task lot batch
		jobname ordername stopname taskname auftrag auftragsnummer auftragsnr salesorder delivery visit node location site
		reference ref name no nr number customer client address`),
	familyField: strings.Fields(`family setupfamily productfamily setupgroup setupclass changeovergroup productgroup product producttype
		sku item article material colour color group type category recipe grade part produkt artikel familie farbe`),
	processingField: strings.Fields(`processingtime processtime proctime processing duration processingduration runtime run productiontime
		servicetime serviceduration service machinetime worktime jobtime jobduration tasktime operationtime stoptime dwelltime unloadingtime
		timeonsite dauer bearbeitungszeit laufzeit p pj pt time`),
	dueField: strings.Fields(`duedate due duedatetime deadline dueby dueat dueon duein datedue deliverydate deliverby deliverytime deliverydeadline
		duetime requireddate requiredby needby needbydate neededby promiseddate promisedate promised shipdate shipby finishby
		latest latestfinish latestcompletion latestarrival targetdate liefertermin termin fällig fälligkeit d dj dd`),
	weightField: strings.Fields(`weight tardinessweight priorityweight penaltyweight penalty tardinesspenalty latepenalty latenesspenalty
		tardinesscost latecost latenesscost delaycost importance gewichtung w wj`),
	fromField: strings.Fields(`from previous prev predecessor origin source before preceding von`),
	toField:   strings.Fields(`to next successor destination dest target after following nach`),
	setupField: strings.Fields(`setuptime setup changeovertime changeover traveltime travel drivetime drivingtime transittime cleaningtime
		setupduration duration time rüstzeit dauer value`),
}

// unsupported are headers of what the model lacks, by what they would do.
var unsupported = []struct {
	pattern *regexp.Regexp
	effect  string
}{
	{regexp.MustCompile(`^(release|ready|available|availability|earliest|notbefore|arrival|start|timewindow|windowstart|twstart|opens|r$|rj$)`), "release dates are not supported, and would change the plan: every job is taken to be available at the start"},
	{regexp.MustCompile(`^(machine|line|resource|workcent|workstation|vehicle|driver|truck|maschine)`), "several machines are not supported, and would change the plan: every job is put on one machine"},
	{regexp.MustCompile(`^(predecessor|successor|depends|preced|after$)`), "precedence is not supported, and would change the plan: jobs may come in any order"},
	{regexp.MustCompile(`^(setup|changeover)`), "a setup for each job is not supported, and would change the plan: give setups in a table of their own"},
	{regexp.MustCompile(`^(prio|urgency|rank)`), "a priority is not taken for a weight, since 1 often means the most urgent: if a higher number does matter more, map it with columns=weight=HEADER"},
	{regexp.MustCompile(`^weight`), "it looks like a mass, not a cost of being late: if it is one, map it with columns=weight=HEADER"},
}

var unitNames = map[string]problem.Unit{
	"s": problem.Seconds, "sec": problem.Seconds, "secs": problem.Seconds, "second": problem.Seconds, "seconds": problem.Seconds,
	"m": problem.Minutes, "min": problem.Minutes, "mins": problem.Minutes, "minute": problem.Minutes, "minutes": problem.Minutes, "minuten": problem.Minutes,
	"h": problem.Hours, "hr": problem.Hours, "hrs": problem.Hours, "hour": problem.Hours, "hours": problem.Hours, "std": problem.Hours, "stunden": problem.Hours,
	"d": problem.Days, "day": problem.Days, "days": problem.Days, "tage": problem.Days,
}

var (
	// Units that would give a wrong plan if they passed for the default.
	foreignUnits = strings.Fields(`kg kgs g lb lbs t ton tons tonnes km mi miles ms week weeks wk shifts unit piece pc pcs`)
	brackets     = regexp.MustCompile(`[(\[][^)\]]*[)\]]`)
	camelCase    = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
)

// heading is a header cell, taken apart.
type heading struct {
	cell
	// words lack the unit and whatever stood in brackets.
	words             []string
	unit              problem.Unit
	foreignUnit       bool
	minutesAndSeconds bool
}

func words(text string) []string {
	text = fold(camelCase.ReplaceAllString(text[:min(len(text), longestLabel)], "$1 $2"))
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

func newHeading(c cell) heading {
	text := c.text[:min(len(c.text), longestLabel)]
	h := heading{cell: c, words: words(brackets.ReplaceAllString(text, " "))}
	aside := words(strings.Join(brackets.FindAllString(text, -1), " "))
	if len(h.words) == 0 {
		h.words, aside = aside, nil
	}
	if last := len(h.words) - 1; last >= 0 && (unitNames[h.words[last]] != "" && (last > 0 || len(h.words[0]) > 1) || last > 0 && slices.Contains(foreignUnits, h.words[last])) {
		h.words, aside = h.words[:last], append(aside, h.words[last])
		if last > 0 && slices.Contains([]string{"in", "per"}, h.words[last-1]) {
			h.words = h.words[:last-1]
		}
	}
	for _, word := range aside {
		if h.foreignUnit = h.foreignUnit || slices.Contains(foreignUnits, word); h.unit == "" {
			h.unit = unitNames[word]
		}
	}
	lower := strings.ToLower(text)
	h.minutesAndSeconds = strings.Contains(lower, "m:ss") && !strings.Contains(lower, "h:m")
	return h
}

func (h heading) squeezed() string { return strings.Join(h.words, "") }

// rank is how well the heading fits a field: lower is better, and -1 is not at all.
func (h heading) rank(f field) int {
	names, key := synonyms[f], h.squeezed()
	switch {
	case h.foreignUnit:
		return -1
	case len(h.words) == 0 && h.unit != "" && (f == processingField || f == setupField):
		return len(names)
	case len(h.words) == 0 && h.text == "#" && f == idField:
		return len(names)
	case len(h.words) == 0:
		return -1
	case slices.Contains(names, key):
		return slices.Index(names, key)
	case f == fromField || f == toField:
		return max(slices.Index(names, h.words[0]), slices.Index(names, h.words[len(h.words)-1]))
	case f == idField || f == familyField:
		if last := len(h.words) - 1; slices.Contains(strings.Fields("no nr num number id code name ref"), h.words[last]) {
			return slices.Index(names, strings.Join(h.words[:last], ""))
		}
	case slices.Contains(strings.Fields("est estimated planned total job order requested customer"), h.words[0]):
		return slices.Index(names, strings.Join(h.words[1:], ""))
	}
	return -1
}

// mapping is the columns parameter: the folded header that the user gave for each field.
type mapping map[field]string

// parseColumns takes field=Header or Header=field, with = or :, separated by commas.
func parseColumns(text string) (mapping, error) {
	m, fields := mapping{}, slices.Concat(jobColumns, setupColumns)
	var last field
	for pair := range strings.SplitSeq(text, ",") {
		left, right, found := strings.Cut(pair, "=")
		if !found {
			left, right, found = strings.Cut(pair, ":")
		}
		switch {
		case found && slices.Contains(fields, field(fold(left))) && (!slices.Contains(fields, field(fold(right))) || left == fold(left)):
			last, m[field(fold(left))] = field(fold(left)), right
		case found && slices.Contains(fields, field(fold(right))):
			last, m[field(fold(right))] = "", left
		case !found && last != "":
			m[last] += "," + pair
		case text != "":
			return nil, invalid("columns has %s: write pairs such as processing_time=Cycle, for id, family, processing_time, due_date, weight, from, to or setup_time", fault.Quote(pair))
		}
	}
	for f, header := range m {
		m[f] = fold(header)
	}
	return m, nil
}

// header is a row of headings, with the one that each field takes.
type header struct {
	row      int
	headings []heading
	fields   map[field]heading
	// rivals fit a field exactly as well as the heading that it took.
	rivals map[field]heading
}

const mostHeadings = 256

// findHeader returns the row that names the most fields.
func findHeader(t *table, fields []field, m mapping) header {
	var best header
	for _, r := range t.head() {
		if len(r.cells) > mostHeadings {
			continue
		}
		h := header{row: r.number, fields: map[field]heading{}, rivals: map[field]heading{}}
		for _, c := range r.cells {
			h.headings = append(h.headings, newHeading(c))
		}
		for _, f := range fields {
			if at := slices.IndexFunc(h.headings, func(x heading) bool { return m[f] != "" && (fold(x.text) == m[f] || x.squeezed() == m[f]) }); at >= 0 {
				h.fields[f] = h.headings[at]
			}
		}
		for _, f := range fields {
			if _, mapped := m[f]; !mapped {
				h.recognise(f)
			}
		}
		if len(h.fields) > len(best.fields) {
			best = h
		}
	}
	return best
}

func (h header) recognise(f field) {
	best := -1
	for _, candidate := range h.headings {
		switch rank := candidate.rank(f); {
		case rank < 0 || h.uses(candidate.column):
		case best < 0 || rank < best:
			best, h.fields[f] = rank, candidate
			delete(h.rivals, f)
		case rank == best && (candidate.squeezed() == h.fields[f].squeezed() || f != idField && f != familyField):
			h.rivals[f] = candidate
		}
	}
}

func (h header) uses(column int) bool {
	for _, taken := range h.fields {
		if taken.column == column {
			return true
		}
	}
	return false
}

func (h header) has(f field) bool { return h.fields[f].text != "" }

// in returns a field's cell of a row. It is blank if the field has no column.
func (h header) in(r row, f field) cell {
	if !h.has(f) {
		return cell{}
	}
	return r.at(h.fields[f].column)
}

func (h header) spare() []heading {
	return slices.DeleteFunc(slices.Clone(h.headings), func(x heading) bool { return h.uses(x.column) })
}

// check names the fields that were mapped to no column, or that fit two.
func (h header) check(t *table, fields []field, m mapping, faults *fault.List) {
	for _, f := range fields {
		if name, mapped := m[f]; mapped && name != "" && !h.has(f) {
			faults.Addf("%s has no column %s, which columns names for %s", t, fault.Quote(name), f)
		}
		if rival, found := h.rivals[f]; found {
			faults.Addf("%s: both %s (column %s) and %s (column %s) could be %s: rename one, or choose with columns=%s=HEADER",
				t.rowPlace(h.row), fault.Quote(h.fields[f].text), columnName(h.fields[f].column), fault.Quote(rival.text), columnName(rival.column), f, f)
		}
	}
}

func texts(headings []heading) (all []string) {
	for _, h := range headings {
		all = append(all, h.text)
	}
	return all
}

func (d *draft) warnOfIgnored(t *table, ignored []heading) {
	var harmless []string
next:
	for _, h := range ignored {
		for _, u := range unsupported {
			if u.pattern.MatchString(h.squeezed()) {
				d.warnf("%s: column %s was ignored: %s", t, fault.Quote(h.text), strings.ReplaceAll(u.effect, "HEADER", h.text[:min(len(h.text), longestLabel)]))
				continue next
			}
		}
		harmless = append(harmless, h.text)
	}
	for some := range slices.Chunk(harmless, 20) {
		d.warnf("%s: ignored columns: %s", t, fault.Some(some))
	}
}
