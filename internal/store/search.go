package store

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// search turns q into what finds it, in any case, in a text whose ASCII letters are in lower case. So the result does
// not depend on the database's locale. A text must be LIKE one of the patterns, which is quick to tell. They have each
// case of the first letter beyond ASCII and a wildcard for the others, for which it must match the expression too.
func search(q *string) (patterns []string, expression *string) {
	if q == nil || *q == "" {
		return nil, nil
	}
	patterns, exact := []string{"%"}, ""
	for _, r := range *q {
		cases := casesOf(r)
		exact += "(?:" + strings.Join(mapped(cases, regexp.QuoteMeta), "|") + ")"
		switch start := patterns[0]; {
		case len(cases) == 1:
			patterns = mapped(patterns, func(p string) string { return p + likeEscaper.Replace(cases[0]) })
		case len(patterns) == 1:
			patterns = mapped(cases, func(letter string) string { return start + letter })
		default:
			patterns, expression = mapped(patterns, wildcard), &exact
		}
	}
	return mapped(patterns, wildcard), expression
}

func casesOf(r rune) []string {
	if r < utf8.RuneSelf {
		return []string{string(unicode.ToLower(r))}
	}
	cases := []string{string(r)}
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		cases = append(cases, string(other))
	}
	return cases
}

func mapped(texts []string, change func(string) string) (changed []string) {
	for _, text := range texts {
		changed = append(changed, change(text))
	}
	return changed
}

func wildcard(pattern string) string { return pattern + "%" }

var likeEscaper = strings.NewReplacer(`\`, `\\`, `%`, `\%`, `_`, `\_`)
