package document

import (
	"cmp"
	"encoding/json"
	"errors"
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
	Now            Setting = "now"
	StartWithin    Setting = "start_within"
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
	ReturnToDepot  Setting = "return_to_depot"
	RoundLegsTo    Setting = "round_legs_to"
	IsTravel       Setting = "travel"
	HardWindows    Setting = "hard_windows"
)

// AllSettings lists them.
var AllSettings = []Setting{
	Name, Start, Now, StartWithin, TimeUnit, TimeZone, DateOrder, DecimalMark, Encoding, InitialFamily, DefaultSetup,
	SetupWeight,
	MakespanWeight, SetupRule, Pausable, Speed, Depot, HoursPerDay, ReturnToDepot, RoundLegsTo, IsTravel, HardWindows,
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
	d.StartWithin = number(StartWithin, scale.Span)
	d.SetupWeight = number(SetupWeight, scale.PlainWeight)
	d.MakespanWeight = number(MakespanWeight, scale.PlainWeight)

	rule := strings.ToLower(cmp.Or(settings[SetupRule], "max"))
	d.SumsSetups = rule == "sum"
	if rule != "sum" && rule != "max" {
		log.Failf("setup_rule is %s: use max or sum", fault.Quote(rule))
	}
	d.Pausable, d.Returns = settings.Flag(Pausable, log), settings.Flag(ReturnToDepot, log)
	d.IsTravel = *cmp.Or(settings.Flag(IsTravel, log), new(false))
	d.Speed, d.LegStep = ParseSpeed(settings[Speed], log), number(RoundLegsTo, scale.Span)
	if d.LegStep != nil && d.LegStep.Numerator == 0 {
		log.Failf("round_legs_to is 0: give a time above 0")
	}
	return d
}

// Flag is nil for a setting that is not given.
func (s Settings) Flag(name Setting, log *notice.Log) *bool {
	if s[name] == "" {
		return nil
	}
	value, known := cell.Flag(s[name])
	if !known {
		log.Failf("%s is %s: give true or false", name, fault.Quote(s[name]))
	}
	return &value
}

// ReadNow follows all dates, which may give the start its zone.
func (d Draft) ReadNow(settings Settings) {
	text := settings[Now]
	if text == "" {
		return
	}
	at, err := d.Offset(text)
	d.Now = &Moment{Ratio: at}
	if errors.Is(err, cell.ErrNotANumber) {
		d.Now, err = d.Clock.readNow(text, settings[DateOrder])
	}
	switch {
	case err != nil:
		BadValue(d.Log, notice.At("now"), text, err)
	case d.Now.Numerator < 0:
		d.Log.Failf("now is %s, which lies before the start: give an earlier start", fault.Quote(text))
	}
}

// Settings has each that a document holds, as text that gives it again. Those that it lacks are empty.
func (d *Instance) Settings() Settings {
	s := Settings{
		Name: d.Name, TimeUnit: string(d.Unit), InitialFamily: d.InitialFamily, DefaultSetup: optional(d.DefaultSetup),
		SetupWeight: optional(d.SetupWeight), MakespanWeight: optional(d.MakespanWeight), Pausable: flag(d.Pausable),
		StartWithin: optional(d.StartWithin), Start: "", TimeZone: "", SetupRule: "",
		Speed: optional(d.Speed), RoundLegsTo: optional(d.LegStep), ReturnToDepot: flag(d.Returns),
	}
	if d.IsTravel {
		s[IsTravel] = "true"
	}
	if d.SumsSetups {
		s[SetupRule] = "sum"
	}
	w := &writer{Instance: d}
	if d.Start != nil {
		w.zone = d.Start.Location()
		s[Start], s[TimeZone] = strings.Trim(w.date(d.Start.At), `"`), d.Start.Zone
	}
	s[Now] = strings.Trim(w.moment(d.Now), `"`)
	return s
}
