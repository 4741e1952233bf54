package cell

import (
	"regexp"
	"slices"
	"strings"
)

var (
	commas  = regexp.MustCompile(`\s*[,;|\n、，]\s*`)
	slashes = regexp.MustCompile(`\s*/\s*| or `)
)

// Names splits a list in one cell. A name that isKnown stays whole, and only known names are parted by spaces.
func Names(text string, isKnown func(string) bool) (names []string) {
	if isKnown(text) || !strings.ContainsAny(text, ",;|\n、，/ []{}'\"") {
		return []string{text}
	}
	listed := strings.HasPrefix(text, "[") && !commas.MatchString(text) && !strings.ContainsAny(text, `'"`)
	for _, item := range commas.Split(strings.Trim(text, "[]{}"), -1) {
		item = strings.Trim(item, `'" `)
		if isKnown(item) {
			names = append(names, item)
			continue
		}
		for _, name := range slashes.Split(item, -1) {
			parts := strings.Fields(name)
			unknown := func(part string) bool { return !isKnown(part) && (!listed || whole(part) == 0 && part != "0") }
			if isKnown(name) || slices.ContainsFunc(parts, unknown) {
				parts = []string{name}
			}
			names = append(names, parts...)
		}
	}
	return names
}

// Leg is one step of a route that is written in one cell. Time may be empty.
type Leg struct{ Machine, Time string }

var (
	arrows     = regexp.MustCompile(`\s*(?:-+>|=>|→|>|;|\||\n|\s[-–]\s)\s*`)
	afterTime  = regexp.MustCompile(`\)\s*[-,]?\s*`)
	timedLeg   = regexp.MustCompile(`^(.+?)\s*(?:[(\[]\s*(\d[^)\]]*)[)\]]?|[:=]\s*(\d.*))$`)
	tupleLeg   = regexp.MustCompile(`\(\s*['"]?([^(),'"]+)['"]?\s*,\s*([\d.]+)\s*\)`)
	tupleRoute = regexp.MustCompile(`^\[?\s*\(`)
)

// ParseRoute reads "Cut (25 min) > Weld (45 min)", "M1:3, M2:4", "[(0, 3), (1, 2)]" and the like.
func ParseRoute(text string) (legs []Leg) {
	if tupleRoute.MatchString(text) {
		for _, match := range tupleLeg.FindAllStringSubmatch(text, -1) {
			legs = append(legs, Leg{strings.TrimSpace(match[1]), match[2]})
		}
		if strings.Count(text, "(") == len(legs) {
			return legs
		}
		return nil
	}

	separator := arrows
	switch {
	case arrows.MatchString(text):
	case strings.Contains(text, ")"):
		separator = afterTime
	case strings.Contains(text, ","):
		separator = commas
	default:
		text = strings.ReplaceAll(text, "-", ">")
	}
	for _, part := range separator.Split(strings.Trim(text, "[]"), -1) {
		part = strings.Trim(part, `'" `)
		if match := timedLeg.FindStringSubmatch(part); match != nil {
			legs = append(legs, Leg{match[1], strings.TrimSpace(match[2] + match[3])})
		} else if part != "" {
			legs = append(legs, Leg{Machine: part})
		}
	}
	return legs
}
