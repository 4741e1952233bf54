package store

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// search turns q into what finds it, in any case, in a text whose ASCII letters are in lower case. So the result does
// not depend on the database's locale. The pattern is for LIKE, which is quick. Only other letters need the expression.
func search(q *string) (pattern, expression *string) {
	if q == nil || *q == "" {
		return nil, nil
	}
	var like, exact strings.Builder
	beyondASCII := false
	for _, r := range *q {
		if r < utf8.RuneSelf || unicode.SimpleFold(r) == r {
			letter := string(unicode.ToLower(r))
			like.WriteString(likeEscaper.Replace(letter))
			exact.WriteString(regexp.QuoteMeta(letter))
			continue
		}
		beyondASCII = true
		like.WriteString("%")
		exact.WriteString("(?:" + string(r))
		for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
			exact.WriteString("|" + string(other))
		}
		exact.WriteString(")")
	}
	pattern = new("%" + like.String() + "%")
	if beyondASCII {
		expression = new(exact.String())
	}
	return pattern, expression
}

var likeEscaper = strings.NewReplacer(`\`, `\\`, `%`, `\%`, `_`, `\_`)
