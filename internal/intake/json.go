package intake

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/parptm/parptm/internal/fault"
)

const null = "null"

// A table's first cell may be a heading in brackets, such as [Order].
var jsonStart = regexp.MustCompile(`^(\{|\[\s*([\[\]{"\d]|$))`)

func looksLikeJSON(text string) bool { return jsonStart.MatchString(text[:min(len(text), 200)]) }

// document reads the JSON form. It first finds the top-level fields and then
// reads them in the order that they depend on each other.
type document struct {
	*draft
	scanner
	offsets map[string]int
}

var (
	documentFields = []string{"name", "jobs", "setup_times", "initial_setup_times", "family_setups", "initial_family", "default_setup", "start", "time_unit", "time_zone"}
	jobFields      = []string{"id", "family", "processing_time", "due_date", "weight"}
)

func (d *draft) readJSON(from source, setupTables []*table) error {
	doc := &document{draft: d, scanner: scanner{name: from.name, text: from.text}, offsets: map[string]int{}}
	for _, step := range []func() error{doc.findFields, d.settle, doc.readJobs, func() error { return doc.readSetups(setupTables) }} {
		if err := cmp.Or(step(), doc.err, d.faults.Err()); err != nil {
			return cmp.Or(doc.err, err)
		}
	}
	return nil
}

func (doc *document) findFields() error {
	if doc.peek() != '{' {
		return invalid(`%s is a JSON array: send an object such as {"jobs": [...]}`, doc.scanner.name)
	}
	var own Params
	texts := map[string]*string{"name": &doc.draft.name, "start": &own.Start, "time_unit": &own.TimeUnit, "time_zone": &own.TimeZone, "initial_family": &own.InitialFamily}
	doc.object(func(key string) {
		switch target := texts[key]; {
		case target != nil:
			*target = doc.label(key)
		case key == "default_setup":
			own.DefaultSetup = strings.TrimSuffix(doc.value(), null)
		case slices.Contains(documentFields, key):
			if offset := doc.at; doc.value() != null {
				doc.offsets[key] = offset
			}
		default:
			doc.unknown("", key, documentFields)
		}
	})
	if doc.peek() != 0 {
		doc.fail("nothing more")
	}
	p := &doc.params
	p.Start, p.TimeUnit, p.TimeZone = cmp.Or(p.Start, own.Start), cmp.Or(p.TimeUnit, own.TimeUnit), cmp.Or(p.TimeZone, own.TimeZone)
	p.InitialFamily, p.DefaultSetup = cmp.Or(p.InitialFamily, own.InitialFamily), cmp.Or(p.DefaultSetup, own.DefaultSetup)
	return nil
}

func (doc *document) unknown(place, key string, known []string) {
	doc.value()
	doc.faults.Addf("%sunknown field %s: remove it, or use one of %s", place, fault.Quote(key), strings.Join(known, ", "))
}

// label reads text, or a number that serves as a name. It is empty for null.
func (doc *document) label(place string) string {
	if doc.peek() == '"' {
		return doc.string()
	}
	text := doc.value()
	if _, err := parseDecimal(text); err != nil && text != null {
		doc.faults.Addf("%s must be text, not %s", place, fault.Quote(text))
	}
	return strings.TrimSuffix(text, null)
}

// seek moves to a top-level field, if it is there.
func (doc *document) seek(key string) bool {
	offset, found := doc.offsets[key]
	if found {
		doc.at = offset
	}
	return found
}

// entries calls item for each entry of an array, and stops once enough is wrong.
func (doc *document) entries(place string, item func(index int)) int {
	if doc.peek() != '[' {
		doc.faults.Addf("%s must be an array, not %s", place, fault.Quote(doc.value()))
		return -1
	}
	return doc.list('[', ']', func(index int) {
		if item(index); doc.faults.Full() {
			doc.err = cmp.Or(doc.err, doc.faults.Err())
		}
	})
}

func (doc *document) fields(place string, field func(key string)) bool {
	if doc.peek() != '{' {
		doc.faults.Addf("%s must be an object, not %s", place, fault.Quote(doc.value()))
		return false
	}
	doc.object(field)
	return true
}

// number reads the next value, and is nil for null.
func (doc *document) number(place string, read func(text string) (ratio, error)) *ratio {
	text := doc.value()
	if text == null {
		return nil
	}
	value, err := read(text)
	if err != nil {
		doc.badNumber(place, text, err)
	}
	return &value
}

func (doc *document) badNumber(place, text string, err error) {
	if strings.HasPrefix(text, `"`) {
		doc.faults.Addf("%s: %s is text: write a number, without quotes", place, fault.Quote(strings.Trim(text, `"`)))
		return
	}
	doc.faults.Addf("%s: %s %v", place, fault.Quote(text), err)
}

func (doc *document) readJobs() error {
	var dates []dueDate
	if !doc.seek("jobs") {
		return invalid("jobs is missing: give at least one job")
	}
	count := doc.entries("jobs", func(index int) {
		if index == doc.limits.Jobs {
			doc.err = doc.limits.tooManyJobs("jobs")
			return
		}
		doc.readJob(index, &dates)
	})
	if count == 0 {
		return invalid("jobs is empty: give at least one job")
	}
	doc.dateJobs(dates)
	return nil
}

func (doc *document) readJob(index int, dates *[]dueDate) {
	job := draftJob{id: strconv.Itoa(index), place: fmt.Sprintf("jobs[%d]", index)}
	var processing, weight *ratio
	isObject := doc.fields(job.place, func(key string) {
		switch place := job.place + "." + key; {
		case key == "id" && doc.peek() == '"':
			job.id = doc.string()
		case key == "id":
			job.id = cmp.Or(doc.label(place), job.id)
		case key == "family":
			job.family = doc.label(place)
		case key == "processing_time":
			processing = doc.number(place, doc.span)
		case key == "weight":
			weight = doc.number(place, func(text string) (ratio, error) { return doc.weight(parseDecimal(text)) })
		case key == "due_date" && doc.peek() == '"':
			text := doc.string()
			if written, err := parseDate(text); err == nil {
				*dates = append(*dates, dueDate{len(doc.jobs), place, text, written})
			} else {
				doc.faults.Addf("%s: %s is not a date such as 2027-03-15T14:30, and a number takes no quotes", place, fault.Quote(text))
			}
		case key == "due_date":
			job.due = doc.number(place, doc.offset)
		default:
			doc.unknown(job.place+": ", key, jobFields)
		}
	})
	if isObject && processing == nil {
		doc.faults.Addf("%s.processing_time is missing", job.place)
	}
	job.processing, job.weight = *cmp.Or(processing, &zero), *cmp.Or(weight, &one)
	doc.addJob(job)
}
