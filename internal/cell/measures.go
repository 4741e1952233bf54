package cell

import (
	"math/big"
	"strings"
)

// measure is so many of its dimension's base.
type measure struct {
	name, dimension string
	size            *big.Rat
}

// Length is the dimension of distances, whose base is the kilometre.
const Length = "length"

var measures = func() map[string]measure {
	all := map[string]measure{}
	for _, own := range [][3]string{
		{"mass", "1/1000", "g gram grams"},
		{"mass", "1", "kg kgs kilo kilos kilogram kilograms"},
		{"mass", "1000", "t ton tons tonne tonnes mt"},
		{"mass", "0.45359237", "lb lbs pound pounds"},
		{"volume", "1/1000", "ml"},
		{"volume", "1", "l ltr litre litres liter liters"},
		{"volume", "100", "hl"},
		{"volume", "1000", "m3"},
		{Length, "1/1000", "metres metre meter meters"},
		{Length, "1", "km kms kilometre kilometres kilometer kilometers"},
		{Length, "1.609344", "mi mile miles"},
		{"pieces", "1", "pieces piece pc pcs ea each unit units item items part parts"},
		{"cases", "1", "cases case"},
		{"boxes", "1", "boxes box"},
		{"pallets", "1", "pallets pallet"},
	} {
		size, _ := new(big.Rat).SetString(own[1])
		names := strings.Fields(own[2])
		for _, name := range names {
			all[name] = measure{names[0], own[0], size}
		}
	}
	return all
}()

// Measure returns the usual name and the dimension of a unit that is no time, or empty texts.
func Measure(name string) (usual, dimension string) {
	return measures[name].name, measures[name].dimension
}

// Convert returns how many of one measure make another, or nil if that is not known. A measure that is not stated is
// taken to be the other, and a piece may be a case, a box or a pallet.
func Convert(from, to string) *big.Rat {
	a, b := measures[from], measures[to]
	counted := func(m measure) bool { return m.dimension != "mass" && m.dimension != "volume" && m.dimension != Length }
	switch {
	case from == to || from == "" || to == "":
		return big.NewRat(1, 1)
	case a.dimension == b.dimension && a.size != nil:
		return new(big.Rat).Quo(a.size, b.size)
	case counted(a) && counted(b) && (a.name == "pieces" || b.name == "pieces"):
		return big.NewRat(1, 1)
	}
	return nil
}
