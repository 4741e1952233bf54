// Package cell reads what a cell says: a number, a duration, a date or a name.
package cell

import (
	"slices"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

const longestName = 2000

// Fold makes names equal that differ only in case, spacing, character width or
// Unicode form, or as 1.0 does from 1.
func Fold(name string) string {
	if len(name) > longestName {
		return name
	}
	if strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' || r > '~' }) {
		name = strings.Join(strings.Fields(norm.NFKC.String(name)), " ")
	}
	name = strings.ToLower(name)
	digits, decimals, found := strings.Cut(strings.Replace(name, ",", ".", 1), ".")
	isNumber := digits != "" && !strings.ContainsFunc(digits, func(r rune) bool { return !unicode.IsDigit(r) })
	if found && isNumber && (decimals == "0" || decimals == "00") {
		return digits
	}
	return name
}

// narrow turns full-width digits and signs into plain ones.
func narrow(text string) string {
	return strings.Map(func(r rune) rune {
		if r >= '！' && r <= '～' {
			return r - '！' + '!'
		}
		return r
	}, text)
}

// Flag reads yes and no.
func Flag(text string) (value, ok bool) {
	switch Fold(text) {
	case "yes", "y", "true", "1", "x", "ja", "j", "oui", "sí", "si", "wahr", "✓", "✔":
		return true, true
	case "no", "n", "false", "0", "nein", "non", "falsch", "-":
		return false, true
	}
	return false, false
}

// Day is 24 hours.
const Day = 24 * time.Hour

var units = map[time.Duration]string{
	time.Second: "s sec secs second seconds sek sekunden seg segundos 秒",
	time.Minute: "m min mins minute minutes minuten minutos minuti minuty 分 分钟 분 мин",
	time.Hour:   "h hr hrs hour hours std stunde stunden hora horas heure heures ore 時間 小时 시간 ч",
	Day:         "d day days tag tage dias días jours 日 天",
	7 * Day:     "week weeks wk wks",
}

var unitByName = func() map[string]time.Duration {
	byName := map[string]time.Duration{}
	for unit, names := range units {
		for name := range strings.FieldsSeq(names) {
			byName[name] = unit
		}
	}
	return byName
}()

// Unit returns the unit of time with a name in lower case, or 0.
func Unit(name string) time.Duration { return unitByName[name] }

// IsDash knows the marks that stand for an empty cell.
func IsDash(text string) bool { return text == "-" || text == "–" || text == "—" }

// IsNone is true for a blank, and for what people write in place of one.
func IsNone(text string) bool {
	nones := []string{"n/a", "none", "na", "null", "nan", "nat", "[]", "{}", "set()"}
	return text == "" || IsDash(text) || len(text) < 6 && slices.Contains(nones, strings.ToLower(text))
}

// Forbids knows the words and marks that rule a change out.
func Forbids(text string) bool {
	bans := []string{"x", "×", "✗", "forbidden", "never", "not allowed", "verboten", "inf", "infinity", "∞"}
	return text != "" && (text[0] < '0' || text[0] > '9') && slices.Contains(bans, Fold(text))
}

// IsStart knows the labels of where a machine or a route starts.
func IsStart(label string) bool {
	return slices.Contains(startLabels, strings.Trim(Fold(label), "()[]<>*"))
}

var startLabels = []string{
	"start", "initial", "depot", "initial setup", "initial state", "start state", "origin", "idle", "warehouse", "base",
	"hub", "home", "lager", "dépôt", "depósito",
}

// IsAny knows the words for no restriction.
func IsAny(text string) bool {
	return len(text) < 5 && slices.Contains([]string{"*", "any", "all", "alle"}, strings.ToLower(text))
}
