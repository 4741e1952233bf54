package intake

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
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

var documentFields = []string{
	"name", "jobs", "setup_times", "initial_setup_times", "family_setups", "initial_family", "default_setup", "start",
	"time_unit", "time_zone", "machines", "calendar", "forbidden", "setup_weight", "pausable", "resources",
	"makespan_weight", "setup_rule",
}

func (d *draft) readJSON(from source) error {
	doc := &document{draft: d, scanner: scanner{name: from.name, text: from.text}, offsets: map[string]int{}}
	for _, step := range []func() error{
		doc.findFields, d.settle, doc.readPlant, doc.readJobs, doc.readSetups, doc.spreadOverOperations,
	} {
		if err := cmp.Or(step(), doc.broken, d.err()); err != nil {
			return doc.blameEncoding(cmp.Or(doc.broken, err))
		}
	}
	return nil
}

// blameEncoding explains bad syntax in a guessed code page, where half a character can pass for a backslash.
func (doc *document) blameEncoding(err error) error {
	if !doc.guessedEncoding || doc.broken == nil || doc.err() != nil {
		return err
	}
	doc.askf(encodingQuestion, "%v; the file is not Unicode, so set its encoding", err)
	return doc.err()
}

func (doc *document) findFields() error {
	if doc.peek() != '{' {
		return invalid(`%s is a JSON array: send an object such as {"jobs": [...]}`, doc.scanner.name)
	}
	var own Params
	texts := map[string]*string{
		"name":           &doc.draft.name,
		"start":          &own.Start,
		"time_unit":      &own.TimeUnit,
		"time_zone":      &own.TimeZone,
		"initial_family": &own.InitialFamily,
	}
	doc.object(func(key string) {
		switch target := texts[key]; {
		case target != nil:
			*target = doc.label(key)
		case key == "default_setup":
			own.DefaultSetup = strings.TrimSuffix(doc.numeral(), null)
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
	p.Start, p.TimeUnit = cmp.Or(p.Start, own.Start), cmp.Or(p.TimeUnit, own.TimeUnit)
	p.TimeZone = cmp.Or(p.TimeZone, own.TimeZone)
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
	if _, err := cell.ParseDecimal(text); err != nil && text != null {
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
		item(index)
		if doc.faults.Full() || doc.refusal != nil {
			doc.broken = cmp.Or(doc.broken, doc.err())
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
	text := doc.numeral()
	if text == null {
		return nil
	}
	value, err := read(text)
	if err != nil {
		doc.badNumber(place, text, err)
	}
	return &value
}

// numeral returns the next value, which may be in quotes.
func (doc *document) numeral() string {
	if doc.peek() == '"' {
		return strings.TrimSpace(doc.string())
	}
	return doc.value()
}

func (doc *document) badNumber(place, text string, err error) {
	doc.faults.Addf("%s: %s %v", place, fault.Quote(text), err)
}

// objects calls read with the place of each entry of an array, and returns their number.
func (doc *document) objects(place string, read func(place string)) int {
	return doc.entries(place, func(index int) { read(fmt.Sprintf("%s[%d]", place, index)) })
}

// readers has a function for each field of an object, which gets the field's place.
type readers map[string]func(place string)

// record reads an object, and reports whether it has the required fields. A null counts as left out.
func (doc *document) record(place string, required []string, read readers) bool {
	missing := slices.Clone(required)
	isObject := doc.fields(place, func(key string) {
		switch {
		case read[key] == nil:
			doc.unknown(place+": ", key, slices.Sorted(maps.Keys(read)))
		case doc.peek() == 'n' && strings.HasPrefix(doc.text[doc.at:], null):
			doc.value()
		default:
			read[key](place + "." + key)
			missing = slices.DeleteFunc(missing, func(name string) bool { return name == key })
		}
	})
	if isObject && len(missing) > 0 {
		doc.faults.Addf("%s.%s is missing", place, missing[0])
	}
	return isObject && len(missing) == 0
}
