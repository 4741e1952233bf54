// Package cell reads what a cell says: a number, a duration, a date or a name.
package cell

import (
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
	name = strings.ToLower(strings.Join(strings.Fields(norm.NFKC.String(name)), " "))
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

var units = map[time.Duration]string{
	time.Second:    "s sec secs second seconds sek sekunden seg segundos 秒",
	time.Minute:    "m min mins minute minutes minuten minutos minuti minuty 分 分钟 분 мин",
	time.Hour:      "h hr hrs hour hours std stunde stunden hora horas heure heures ore 時間 小时 시간 ч",
	24 * time.Hour: "d day days tag tage dias días jours 日 天",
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
