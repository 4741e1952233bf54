package document

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/notice"
)

// Settings hold for a whole instance, and are as the user wrote them. Parameters, a mapping and a file may each give
// some.
type Settings map[Setting]string

// Setting is the name of one.
type Setting string

// The settings.
const (
	Name           Setting = "name"
	Start          Setting = "start"
	TimeUnit       Setting = "time_unit"
	TimeZone       Setting = "time_zone"
	DateOrder      Setting = "date_order"
	DecimalMark    Setting = "decimal_mark"
	Encoding       Setting = "encoding"
	InitialFamily  Setting = "initial_family"
	DefaultSetup   Setting = "default_setup"
	SetupWeight    Setting = "setup_weight"
	MakespanWeight Setting = "makespan_weight"
	SetupRule      Setting = "setup_rule"
	Pausable       Setting = "pausable"
	Speed          Setting = "speed"
	Depot          Setting = "depot"
	HoursPerDay    Setting = "hours_per_day"
)

// AllSettings lists them.
var AllSettings = []Setting{
	Name, Start, TimeUnit, TimeZone, DateOrder, DecimalMark, Encoding, InitialFamily, DefaultSetup, SetupWeight,
	MakespanWeight, SetupRule, Pausable, Speed, Depot, HoursPerDay,
}

// Over returns the settings that are given, and the rest from others.
func (s Settings) Over(others Settings) Settings {
	all := Settings{}
	maps.Copy(all, others)
	for name, value := range s {
		all[name] = cmp.Or(value, all[name])
	}
	maps.DeleteFunc(all, func(_ Setting, value string) bool { return value == "" })
	return all
}

// UnmarshalJSON takes numbers and booleans too, since people write them so.
func (s *Settings) UnmarshalJSON(data []byte) error {
	var written map[Setting]json.RawMessage
	if err := json.Unmarshal(data, &written); err != nil {
		return err
	}

	*s = Settings{}
	for name, value := range written {
		if !slices.Contains(AllSettings, name) {
			return fmt.Errorf("unknown setting %s: use one of %s", fault.Quote(string(name)), AllSettings)
		}
		var text string
		if json.Unmarshal(value, &text) != nil {
			text = string(value)
		}
		(*s)[name] = text
	}
	return nil
}

// Draft is an instance with what it takes to fill it in.
type Draft struct {
	*Instance
	*Scale
	Clock *Clock
	Log   *notice.Log
}

// Begin fixes the unit, the start and the other settings, before any time is read. It goes on past a fault, so that
// the files' own are found too.
func Begin(settings Settings, log *notice.Log) Draft {
	scale := newScale(settings[TimeUnit], log)
	d := Draft{&Instance{Unit: scale.unit}, scale, newClock(settings, scale, log), log}
	d.Name, d.InitialFamily, d.Start = settings[Name], settings[InitialFamily], d.Clock.start

	number := func(name Setting, read func(string) (cell.Ratio, error)) *cell.Ratio {
		if settings[name] == "" {
			return nil
		}
		value, err := read(settings[name])
		if err != nil {
			log.Failf("%s %s %v", name, fault.Quote(settings[name]), err)
		}
		return &value
	}
	d.DefaultSetup = number(DefaultSetup, scale.Span)
	d.SetupWeight = number(SetupWeight, scale.PlainWeight)
	d.MakespanWeight = number(MakespanWeight, scale.PlainWeight)

	rule := strings.ToLower(cmp.Or(settings[SetupRule], "max"))
	d.SumsSetups = rule == "sum"
	if rule != "sum" && rule != "max" {
		log.Failf("setup_rule is %s: use max or sum", fault.Quote(rule))
	}
	if text := settings[Pausable]; text != "" {
		pausable, known := cell.Flag(text)
		d.Pausable = &pausable
		if !known {
			log.Failf("pausable is %s: give true or false", fault.Quote(text))
		}
	}
	return d
}
