package words

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/parptm/parptm/internal/cell"
)

// Heading is a header, taken apart.
type Heading struct {
	// Words are English where that is known. They lack the units, and whatever stood in brackets.
	Words []string
	// keys are the forms in which it may be one of a set's names.
	keys []string

	// Unit is that of the values, and Per that of a rate.
	Unit, Per time.Duration
	// Measure is the usual name of a unit that is no time. Counts is set for those too that have none.
	Measure string
	Counts  bool
	// Pieces is the number that a time is for, or 0.
	Pieces                                      int64
	PerBatch, Money, Percent, MinutesAndSeconds bool
	// Aside is one word in brackets that may be a unit, but is not known.
	Aside string
}

var (
	// Brackets finds what stands in them.
	Brackets = regexp.MustCompile(`[(\[（【][^)\]）】]*[)\]）】]`)
	// perHour is such as uph and kgph.
	perHour = regexp.MustCompile(`^(?:[bcjlptu]|kg)ph$`)
	slash   = strings.NewReplacer("/", " per ", "／", " per ")
)

// Value takes a cell or a title, all of whose words count.
func Value(text string) *Heading {
	h := &Heading{Words: English(Split(text))}
	h.addKeys()
	return h
}

// Parse takes a header.
func Parse(text string) *Heading {
	text = text[:min(len(text), longestText)]
	h := &Heading{Words: English(Split(slash.Replace(Brackets.ReplaceAllString(text, " "))))}
	aside := asideOf(text)
	if len(h.Words) == 0 {
		h.Words, aside = aside, nil
	}
	lower := cell.Fold(text)
	h.MinutesAndSeconds = strings.Contains(lower, "m:ss") && !strings.Contains(lower, "h:m")
	h.Percent = strings.Contains(text, "%") || h.Has("percent", "pct") || slices.Contains(aside, "percent")
	h.Money = strings.ContainsAny(text, "€$£¥₹₩") || (&Heading{Words: slices.Concat(h.Words, aside)}).Says("money")

	h.Words, aside = h.takeFraction(h.Words), h.takeFraction(aside)
	h.takeUnits(aside)
	if h.Has("hourly") || slices.ContainsFunc(slices.Concat(h.Words, aside), perHour.MatchString) {
		h.Per = time.Hour
	}
	if h.Has("daily") {
		h.Per = cmp.Or(h.Per, cell.Day)
	}
	h.addKeys()
	return h
}

// asideOf keeps a unit as it is, since a word for an hour may also be that for a time.
func asideOf(text string) (aside []string) {
	for _, word := range Split(slash.Replace(strings.Join(Brackets.FindAllString(text, -1), " "))) {
		if cell.Unit(word) != 0 {
			aside = append(aside, word)
		} else {
			aside = append(aside, English([]string{word})...)
		}
	}
	return aside
}

func isMeasure(word string) bool {
	usual, _ := cell.Measure(word)
	return usual != ""
}

// takeFraction reads "pcs per hour", "minutes per 100" and "time per batch", and returns the other words.
func (h *Heading) takeFraction(words []string) []string {
	at := slices.Index(words, "per")
	if at < 0 || at == len(words)-1 {
		return words
	}
	next, taken := words[at+1], 2
	count, _ := strconv.ParseInt(next, 10, 32)
	if count == 1 && at+2 < len(words) && words[at+2] == "000" {
		count, taken = 1000, 3
	}
	count = cmp.Or(count, map[string]int64{"hundred": 100, "thousand": 1000, "dozen": 12}[next])

	switch {
	case cell.Unit(next) != 0:
		h.Per = cell.Unit(next)
		if at > 0 && isMeasure(words[at-1]) {
			h.Measure, _ = cell.Measure(words[at-1])
		}
	case count > 0:
		h.Pieces = count
		if at+taken < len(words) && isMeasure(words[at+taken]) {
			h.Measure, _ = cell.Measure(words[at+taken])
			taken++
		}
	case isMeasure(next):
		h.Pieces = 1
		h.Measure, _ = cell.Measure(next)
	case slices.Contains([]string{"batch", "charge"}, next):
		h.PerBatch = true
	case at > 0 && cell.Unit(words[at-1]) != 0 && !slices.Contains(wholes, next):
		h.Pieces = 1
	default:
		taken = 1
	}
	return slices.Delete(slices.Clone(words), at, at+taken)
}

// wholes are what a time may be for that is no piece.
var wholes = []string{"job", "order", "lot", "task", "stop", "period", "shift", "month", "year"}

// unitWords are units wherever they stand.
var unitWords = []string{"seconds", "secs", "minutes", "mins", "hours", "hrs", "days", "weeks"}

func (h *Heading) takeUnits(aside []string) {
	if last := len(h.Words) - 1; last >= 0 && h.Words[last] == "each" {
		h.Words, h.Pieces = h.Words[:last], max(h.Pieces, 1)
	}
	at := slices.IndexFunc(h.Words, func(word string) bool { return slices.Contains(unitWords, word) })
	if h.endsInUnit() {
		at = len(h.Words) - 1
	}
	own := len(aside)
	if at >= 0 {
		aside = append(aside, h.Words[at])
		h.Words = slices.Delete(slices.Clone(h.Words), at, at+1)
		if at > 0 && h.Words[at-1] == "in" {
			h.Words = slices.Delete(h.Words, at-1, at)
		}
	}

	for _, word := range aside {
		usual, _ := cell.Measure(word)
		switch {
		case word == "each":
			h.Pieces = max(h.Pieces, 1)
		case word == "week" || word == "wk" || word == "ms" || word == "shifts" || word == "months":
			h.Counts = true
		case cell.Unit(word) != 0:
			h.Unit = cmp.Or(h.Unit, cell.Unit(word))
		case usual != "":
			h.Measure, h.Counts = cmp.Or(h.Measure, usual), h.Pieces == 0 && h.Per == 0
		case own == 1 && word[0] > '9' && !known().english[word] && !h.Money && len(word) > 2:
			h.Aside = word
		}
	}
}

func (h *Heading) endsInUnit() bool {
	if len(h.Words) == 0 {
		return false
	}
	last := h.Words[len(h.Words)-1]
	if len(h.Words) == 1 {
		return cell.Unit(last) != 0 && (len(last) > 1 || h.Pieces > 0)
	}
	// A lone letter after a machine's word, as in "Line D", is its name.
	if len(last) == 1 && (&Heading{Words: h.Words[len(h.Words)-2 : len(h.Words)-1]}).Says("machine-word") {
		return false
	}
	return cell.Unit(last) != 0 || isMeasure(last) &&
		!slices.Contains([]string{"item", "items", "part", "case", "box"}, last)
}

var (
	suffixes = []string{"no", "nr", "num", "number", "id", "code", "name", "ref"}
	prefixes = []string{"est", "estimated", "expected", "planned", "total", "job", "order", "requested", "customer"}
)

func (h *Heading) addKeys() {
	h.keys = []string{strings.Join(h.Words, "")}
	if len(h.Words) == 2 {
		// Many languages put the main word first.
		h.keys = append(h.keys, h.Words[1]+h.Words[0])
	}
}

// Squeezed is the words without spaces.
func (h *Heading) Squeezed() string { return strings.Join(h.Words, "") }

// Core is the heading without a word such as "number" at its end if it is a name's, or "planned" at its start if not.
// It is nil if there is none.
func (h *Heading) Core(isName bool) *Heading {
	core, last := *h, len(h.Words)-1
	switch {
	case last < 1:
		return nil
	case isName && slices.Contains(suffixes, h.Words[last]):
		core.Words = h.Words[:last]
	case isName && slices.Contains(suffixes, h.Words[0]), !isName && slices.Contains(prefixes, h.Words[0]):
		core.Words = h.Words[1:]
	default:
		return nil
	}
	core.addKeys()
	return &core
}
