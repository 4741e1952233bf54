// Package jsondoc reads the JSON form of an instance.
package jsondoc

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
)

const null = "null"

// A table's first cell may be a heading in brackets, such as [Order].
var jsonStart = regexp.MustCompile(`^(?:(?://[^\n]*|/\*(?s:.*?)\*/)\s*)*(\{|\[\s*([\[\]{"\d]|$))`)

// Starts reports whether a text starts as JSON does.
func Starts(text string) bool { return jsonStart.MatchString(text[:min(len(text), 2000)]) }

func invalid(format string, args ...any) error { return fault.New(fault.Invalid, format, args...) }

// reader first finds the top-level fields, since the settings among them say how to read the rest.
type reader struct {
	document.Draft
	scanner
	limits  document.Limits
	offsets map[string]int
	// steps counts the plain jobs and the operations, and periods those of all calendars.
	steps, periods int
	moments        []pendingMoment
	// doubted is set once a number was asked about.
	doubted bool
}

var settingFields = []document.Setting{
	document.Now, document.StartWithin, document.Name, document.Start, document.TimeUnit, document.TimeZone,
	document.InitialFamily, document.DefaultSetup,
	document.SetupWeight, document.MakespanWeight, document.SetupRule, document.Pausable,
	document.Speed, document.ReturnToDepot, document.RoundLegsTo, document.IsTravel,
}

var otherFields = []string{
	"jobs", "setup_times", "initial_setup_times", "family_setups", "machines", "calendar", "forbidden", "resources",
	"final_setup_times", "depot",
}

// SyntaxError is text that is no JSON.
type SyntaxError struct{ error }

func (e SyntaxError) Unwrap() error { return e.error }

// Read lets the settings that are given override the text's own. Faults other than of syntax go to the log.
func Read(name, text string, given document.Settings, limits document.Limits, log *notice.Log) (document.Draft, error) {
	r := &reader{scanner: scanner{name: name, text: text}, limits: limits, offsets: map[string]int{}}
	r.Log = log
	settings := given.Over(r.findFields())
	r.Draft = document.Begin(settings, log)

	r.readPlant()
	r.readJobs()
	if !log.Failed() {
		r.readSetups()
	}
	if r.broken != nil && !log.Full() {
		return r.Draft, SyntaxError{r.broken}
	}
	r.resolveMoments(settings[document.DateOrder])
	r.ReadNow(settings)
	return r.Draft, nil
}

func (r *reader) findFields() document.Settings {
	own := document.Settings{}
	if r.peek() != '{' {
		r.broken = invalid(`%s is a JSON array: send an object such as {"jobs": [...]}`, r.name)
	}
	r.object(func(key string) {
		switch {
		case slices.Contains(settingFields, document.Setting(key)):
			own[document.Setting(key)] = r.scalar(key)
		case slices.Contains(otherFields, key):
			if offset := r.at; r.value() != null {
				r.offsets[key] = offset
			}
		default:
			known := slices.Clone(otherFields)
			for _, name := range settingFields {
				known = append(known, string(name))
			}
			r.unknown("", key, known)
		}
	})
	if r.peek() != 0 {
		r.fail("nothing more")
	}
	return own
}

func (r *reader) unknown(place, key string, known []string) {
	r.value()
	r.Log.Failf("%sunknown field %s: remove it, or use one of %s", place, fault.Quote(key), strings.Join(known, ", "))
}

// seek moves to a top-level field, if it is there.
func (r *reader) seek(key string) bool {
	offset, found := r.offsets[key]
	if found {
		r.at = offset
	}
	return found && r.broken == nil
}

// entries calls item for each entry of an array, and stops once enough is wrong.
func (r *reader) entries(place string, item func(index int)) int {
	if r.peek() != '[' {
		r.Log.Failf("%s must be an array, not %s", notice.At(place), fault.Quote(r.value()))
		return -1
	}
	return r.list('[', ']', func(index int) {
		item(index)
		if r.Log.Full() {
			r.broken = cmp.Or(r.broken, r.Log.Err())
		}
	})
}

func (r *reader) fields(place string, field func(key string)) bool {
	if r.peek() != '{' {
		r.Log.Failf("%s must be an object, not %s", notice.At(place), fault.Quote(r.value()))
		return false
	}
	r.object(field)
	return true
}

// objects calls read with the place of each entry of an array, and returns their number.
func (r *reader) objects(place string, read func(place string)) int {
	return r.entries(place, func(index int) { read(fmt.Sprintf("%s[%d]", place, index)) })
}

// readers has a function for each field of an object, which gets the field's place.
type readers map[string]func(place string)

// record reads an object, and reports whether it has the required fields. A null counts as left out.
func (r *reader) record(place string, required []string, read readers) bool {
	missing := slices.Clone(required)
	isObject := r.fields(place, func(key string) {
		switch {
		case read[key] == nil:
			r.unknown(place+": ", key, slices.Sorted(maps.Keys(read)))
		case r.peek() == 'n' && strings.HasPrefix(r.text[r.at:], null):
			r.value()
		default:
			read[key](place + "." + key)
			missing = slices.DeleteFunc(missing, func(name string) bool { return name == key })
		}
	})
	if isObject && len(missing) > 0 {
		r.Log.Failf("%s.%s is missing", notice.At(place), missing[0])
	}
	return isObject && len(missing) == 0
}
