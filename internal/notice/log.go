package notice

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/fault"
)

// Topic says what a notice is about, and what would settle it.
type Topic struct {
	Code      Code
	Subject   string
	Parameter string
	Choices   []Choice
	// Advice is for those who have no buttons. Without it, the first answers are spelled out.
	Advice string
}

// About is a topic with its choices.
func About(code Code, subject string, choices ...Choice) Topic {
	return Topic{Code: code, Subject: subject, Choices: choices}
}

// Advising adds the advice.
func (t Topic) Advising(advice string) Topic {
	t.Advice = advice
	return t
}

// Taking adds the parameter of which some value would settle it.
func (t Topic) Taking(parameter string) Topic {
	t.Parameter = parameter
	return t
}

const (
	mostFaults = 20
	// mostOfLevel keeps the many notices of one level from crowding out those of another.
	mostOfLevel = 100
)

// Log gathers the notices of one reading. Its methods take a message's place from its arguments.
type Log struct {
	// Accepted has the keys of the notices that the user has settled as they are.
	Accepted []string

	notices []Notice
	faults  int
	counts  map[Level]int
	// told has the messages, and the keys of the notices.
	told map[string]bool
	// refusal is a limit that was passed, which ends the reading.
	refusal error
}

// Failf adds a fault that only a change to the files can mend.
func (l *Log) Failf(format string, args ...any) {
	l.add(Error, true, Topic{Code: Invalid}, fmt.Sprintf(format, args...), placeAmong(args))
}

// Askf adds a question that stops the run.
func (l *Log) Askf(t Topic, format string, args ...any) {
	l.add(Question, true, t, fmt.Sprintf(format, args...), placeAmong(args))
}

// Confirmf adds a question that stops the run until it is accepted.
func (l *Log) Confirmf(t Topic, format string, args ...any) {
	l.addOpen(Question, true, t, fmt.Sprintf(format, args...), placeAmong(args))
}

// Doubtf adds a question that leaves a plan which can be defended.
func (l *Log) Doubtf(t Topic, format string, args ...any) {
	l.addOpen(Question, false, t, fmt.Sprintf(format, args...), placeAmong(args))
}

// Lackf tells of a rule that the model lacks.
func (l *Log) Lackf(subject, format string, args ...any) {
	l.addOpen(Unsupported, false, About(NotModelled, subject), fmt.Sprintf(format, args...), placeAmong(args))
}

// Assumef tells of a likely reading that could change the plan.
func (l *Log) Assumef(t Topic, format string, args ...any) {
	l.addOpen(Assumed, false, t, fmt.Sprintf(format, args...), placeAmong(args))
}

// Ignoref tells of something that cannot change the plan.
func (l *Log) Ignoref(code Code, format string, args ...any) {
	l.add(Ignored, false, Topic{Code: code}, fmt.Sprintf(format, args...), placeAmong(args))
}

func placeAmong[Argument any](args []Argument) *Place {
	for _, arg := range args {
		if place, isPlace := any(arg).(Place); isPlace {
			return &place
		}
	}
	return nil
}

func (l *Log) addOpen(level Level, stops bool, t Topic, text string, place *Place) {
	key := Notice{Code: t.Code, Subject: t.Subject}.Key()
	if slices.ContainsFunc(l.Accepted, func(accepted string) bool { return strings.EqualFold(accepted, key) }) {
		l.add(Ignored, false, About(t.Code, t.Subject), text, place)
		return
	}

	accept := Answer("Go on as it is", "accept", key, "yes")
	accept.Once = slices.Contains([]Code{CutShort, OddValue, HiddenRows}, t.Code)
	if !stops && t.Advice == "" && len(t.Choices) == 0 {
		t.Advice = noAdvice
	}
	t.Choices = append(slices.Clone(t.Choices), accept)
	l.add(level, stops, t, text, place)
}

const noAdvice = "-"

func (l *Log) add(level Level, stops bool, t Topic, text string, place *Place) {
	if l.told == nil {
		l.told, l.counts = map[string]bool{}, map[Level]int{}
	}
	// A question that a parameter settles for all cells is asked once.
	key := text
	if level == Question && (t.Code == DateOrder || t.Code == DecimalMark || t.Code == Start) {
		key = fmt.Sprint(stops, t.Code, t.Subject)
	}
	l.told[string(t.Code)+"\x00"+t.Subject] = true
	if l.told[key] || stops && l.Full() || !stops && l.counts[level] == mostOfLevel {
		return
	}
	l.told[key] = true

	n := Notice{
		Code: t.Code, Level: level, Message: clean(text), Stops: stops, Subject: clean(t.Subject),
		Parameter: t.Parameter, Choices: []Choice{},
	}
	if advice := cmp.Or(t.Advice, spelledOut(t.Choices)); advice != "" && advice != noAdvice {
		n.Summary, n.Message = n.Message, n.Message+": "+clean(advice)
	}
	for _, choice := range t.Choices {
		n.Choices = append(n.Choices, Choice{clean(choice.Label), choice.Parameter, clean(choice.Value), choice.Once})
	}
	if place != nil {
		n.Place = place
		place.File, place.Sheet, place.Path = clean(place.File), clean(place.Sheet), clean(place.Path)
		place.Header = clean(place.Header)
	}

	l.notices = append(l.notices, n)
	if stops {
		l.faults++
	} else {
		l.counts[level]++
	}
}

// clean makes a user's text fit to store.
func clean(text string) string {
	const longest = 4000
	return strings.ToValidUTF8(strings.ReplaceAll(text[:min(len(text), longest)], "\x00", ""), "?")
}

func spelledOut(choices []Choice) string {
	var ways []string
	for _, choice := range choices[:min(len(choices), 3)] {
		ways = append(ways, fmt.Sprintf("%s='%s' (%s)", choice.Parameter, choice.Value, choice.Label))
	}
	if ways == nil {
		return ""
	}
	return "settle it with " + strings.Join(ways, " or ")
}

// Has reports whether there is a notice about a subject.
func (l *Log) Has(code Code, subject string) bool { return l.told[string(code)+"\x00"+subject] }

// Refuse ends the reading, unless err is nil.
func (l *Log) Refuse(err error) { l.refusal = cmp.Or(l.refusal, err) }

// Full reports that looking for more faults is pointless.
func (l *Log) Full() bool { return l.faults >= mostFaults || l.refusal != nil }

// Failed reports whether the files cannot be solved.
func (l *Log) Failed() bool { return l.faults > 0 || l.refusal != nil }

// Err is the refusal, or all that stops the run, or nil.
func (l *Log) Err() error {
	if l.refusal != nil {
		return l.refusal
	}
	var faults fault.List
	for _, n := range l.notices {
		if n.Stops {
			faults.Addf("%s", n.Message)
		}
	}
	return faults.Err()
}

// Notices has the gravest first.
func (l *Log) Notices() []Notice {
	return slices.SortedStableFunc(slices.Values(l.notices), func(a, b Notice) int { return a.rank() - b.rank() })
}

// Messages are the notices as warnings.
func Messages(notices []Notice) []string {
	messages := []string{}
	for _, n := range notices {
		messages = append(messages, n.Message)
	}
	return messages
}

// WithoutFaults is a copy for another try.
func (l *Log) WithoutFaults() *Log {
	again := &Log{Accepted: l.Accepted, counts: maps.Clone(l.counts), told: map[string]bool{}}
	for _, n := range l.notices {
		if !n.Stops {
			again.notices, again.told[cmp.Or(n.Summary, n.Message)] = append(again.notices, n), true
		}
	}
	return again
}
