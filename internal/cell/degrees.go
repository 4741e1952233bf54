package cell

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// FurthestOnPlane bounds x and y.
const FurthestOnPlane = 1e9

// Axis is latitude or longitude.
type Axis struct {
	Furthest float64
	// sides has the letters for more than 0, and then the one for less.
	sides string
}

// The axes. O is east in German and west in French, so it is neither.
var (
	Latitude  = Axis{90, "NS"}
	Longitude = Axis{360, "EW"}
)

var (
	errNoDegrees = errors.New("is not in degrees, such as 52.53, -13.33 or 52.53 N")
	errNoPlace   = errors.New("is not a latitude and a longitude, such as 52.53, 13.33")

	degrees = regexp.MustCompile(`^([NSEW]?)\s*([-+−]?)(\d+(?:[.,]\d+)?(?:E-\d+)?)\s*` +
		`(?:[°º]\s*(?:([0-5]?\d(?:[.,]\d+)?)\s*['′’]\s*(?:([0-5]?\d(?:[.,]\d+)?)\s*(?:["″”]|''))?)?)?\s*([NSEW]?)$`)
)

// Parse reads decimal degrees, or degrees, minutes and seconds, with a sign or a side.
func (a Axis) Parse(text string) (float64, error) {
	match := degrees.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(text)))
	if match == nil {
		return 0, errNoDegrees
	}
	var value float64
	for at, parts := range []float64{1, 60, 3600} {
		own, _ := strconv.ParseFloat(strings.Replace(match[3+at], ",", ".", 1), 64) // a missing one is 0
		value += own / parts
	}
	switch side := match[1] + match[6]; {
	case len(side) > 1 || !strings.Contains(a.sides, side) || side != "" && match[2] != "":
		return 0, errNoDegrees
	case value > a.Furthest:
		return 0, fmt.Errorf("lies beyond ±%g", a.Furthest)
	case side == a.sides[1:] || match[2] != "" && match[2] != "+":
		return -value, nil
	}
	return value, nil
}

// ParsePlace reads a latitude and then a longitude. It must be clear where one ends.
func ParsePlace(text string) (latitude, longitude float64, _ error) {
	text = strings.Trim(strings.TrimPrefix(strings.TrimSpace(text), "geo:"), "()[] ")
	found := map[[2]float64]bool{}
	for at := 0; at < len(text) && len(text) < 100; at++ {
		if !strings.ContainsRune(",;/ ", rune(text[at])) {
			continue
		}
		first, second := strings.TrimRight(text[:at], ",;/ "), strings.TrimLeft(text[at:], ",;/ ")
		north, errNorth := Latitude.Parse(first)
		east, errEast := Longitude.Parse(second)
		// 52,53 alone is one number with a decimal comma.
		if errNorth == nil && errEast == nil && strings.Trim(strings.Replace(text, ",", "", 1), "-0123456789") != "" {
			latitude, longitude, found[[2]float64{north, east}] = north, east, true
		}
	}
	if len(found) != 1 {
		return 0, 0, errNoPlace
	}
	return latitude, longitude, nil
}
