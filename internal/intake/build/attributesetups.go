package build

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
)

// mostVariants bounds the distinct combinations of the attributes that have setups.
const mostVariants = 2000

// listedSetup is an entry of family_setups. Its attribute is empty for a pair of families.
type listedSetup struct {
	place               notice.Place
	attribute, from, to string
	// machines has keys.
	machines []int
	time     ratio
}

// variants turns setups by attribute into setups by family, with a family for each combination of values.
type variants struct {
	*changeovers
	// attributes are folded, and start with the family. values has each row's numbers for them.
	attributes []string
	numbers    map[string]int
	values     [][]int
	// times has the listed setups in the scale of all, and fallback the default.
	times    map[variantPair]int64
	scale    int64
	fallback int64
	// listedOn has the attributes that have pairs under each key of machines.
	listedOn map[[2]int]bool
}

type variantPair struct{ machines, attribute, from, to int }

// setByAttributes takes entries of which some have an attribute.
func (d *draft) setByAttributes(listed []listedSetup) error {
	v := &variants{attributes: []string{""}, numbers: map[string]int{"": 0}, listedOn: map[[2]int]bool{}}
	for _, entry := range listed {
		if name := cell.Fold(entry.attribute); !slices.Contains(v.attributes, name) {
			v.attributes = append(v.attributes, name)
		}
	}
	if len(v.attributes) > document.MostAttributes {
		return fault.New(fault.TooLarge, "family_setups has more than the limit of %d attributes", document.MostAttributes)
	}
	labels, values := v.describe(d)
	if len(values) > mostVariants {
		return fault.New(fault.TooLarge, "the setups' attributes have more than the limit of %d combinations", mostVariants)
	}

	var err error
	v.changeovers, err = d.newChangeovers(d.doc.Pairs.Source, labels, true)
	if err != nil {
		return err
	}
	for _, label := range v.labels {
		// What is left is the start, and the initial families, whose other attributes are not known.
		row := append([]int{v.number(label)}, slices.Repeat([]int{unknownValue}, len(v.attributes)-1)...)
		if len(v.values) < v.side {
			row = values[label]
		}
		v.values = append(v.values, row)
	}
	v.list(listed)
	v.forbidByFamily()
	v.fill()
	return v.finish()
}

const unknownValue = -1

func (v *variants) number(value string) int {
	folded := cell.Fold(value)
	if _, known := v.numbers[folded]; !known {
		v.numbers[folded] = len(v.numbers)
	}
	return v.numbers[folded]
}

// describe returns each job's label, and each label's values.
func (v *variants) describe(d *draft) (labels []string, values map[string][]int) {
	values = map[string][]int{}
	seen := make([]bool, len(v.attributes))
	for _, job := range d.jobs {
		own := map[string]string{"": job.family}
		for name, value := range job.attributes {
			own[cell.Fold(name)] = value
		}
		var words []string
		var numbers []int
		for at, name := range v.attributes {
			if own[name] != "" || name != "" {
				words = append(words, strings.TrimSpace(name+" "+fault.Quote(cell.Fold(own[name]))))
			}
			numbers, seen[at] = append(numbers, v.number(own[name])), seen[at] || own[name] != ""
		}
		label := strings.Join(words, " with ")
		labels, values[label] = append(labels, label), numbers
	}
	for at, name := range v.attributes {
		if at > 0 && !seen[at] {
			d.log.Failf("family_setups names the attribute %s, which no job has", fault.Quote(name))
		}
	}
	return labels, values
}

func (v *variants) list(listed []listedSetup) {
	all := document.NewSeries(0)
	for _, entry := range listed {
		all.Add(entry.time)
	}
	all.Add(*cmp.Or(v.doc.DefaultSetup, &zero))
	v.times, v.scale, v.fallback = map[variantPair]int64{}, all.Scale, all.Values[len(listed)]
	v.tables[allMachines].times.Overflowed = all.Overflowed

	for at, entry := range listed {
		attribute := slices.Index(v.attributes, cell.Fold(entry.attribute))
		for _, key := range entry.machines {
			p := variantPair{key, attribute, v.number(entry.from), v.number(entry.to)}
			if old, found := v.times[p]; found && old != all.Values[at] {
				v.log.Failf("%s %v, from %s to %s", entry.place, errRepeatedPair, entry.from, entry.to)
			}
			v.times[p], v.listedOn[[2]int{key, attribute}] = all.Values[at], true
			v.table(key)
		}
	}
}

// forbidByFamily applies each forbidden change to all variants of its families.
func (v *variants) forbidByFamily() {
	if !v.hasFamilies() && len(v.forbidden) > 0 {
		v.log.Failf("forbidden is by id here, which setups by attribute rule out: give the jobs families")
	}
	var unknown []string
	for _, listed := range v.forbidden {
		first, second, used := v.number(listed.From), v.number(listed.To), false
		for from, values := range v.values {
			for to := 0; to < v.side && values[0] == first; to++ {
				if v.values[to][0] == second {
					v.forbidOn(listed.Machine, from, to)
					used = true
				}
			}
		}
		if !used {
			unknown = append(unknown, listed.From+" to "+listed.To)
		}
	}
	v.forbidden = nil
	v.warnOfUnknownForbidden(unknown)
}

// fill gives each table the setups of the machines that use it.
func (v *variants) fill() {
	v.settled, v.optional = true, false
	for at := range v.mentioned {
		v.mentioned[at] = true
	}
	users := map[int]int{}
	for m := range v.machines {
		users[v.tableKeys(m)[0]] = m
	}
	for _, key := range slices.Sorted(maps.Keys(users)) {
		keys := v.tableKeys(users[key])
		for from := range v.values {
			for to := 0; to < v.side && from != v.side; to++ {
				if setup, known := v.between(keys, from, to); known {
					v.tables[key].times.Set(from*v.side+to, cell.NewRatio(setup, v.scale))
				}
			}
		}
	}
}

// between combines the changes of all attributes that count on a machine. It is not known if the job's own setup may
// apply, or if a pair is missing.
func (v *variants) between(keys []int, from, to int) (setup int64, known bool) {
	anyListed, unlisted, byOwn := false, false, v.setups.own != nil
	for attribute, before := range v.values[from] {
		after, counts := v.values[to][attribute], attribute == 0 && (v.doc.DefaultSetup != nil || byOwn)
		part, listed := v.fallback, false
		for _, key := range keys {
			counts = counts || v.listedOn[[2]int{key, attribute}]
			if time, found := v.times[variantPair{key, attribute, before, after}]; found && !listed {
				part, listed = time, true
			}
		}
		if !listed && (!counts || before == after || before == unknownValue) {
			continue
		}

		anyListed, unlisted = anyListed || listed, unlisted || !listed && (attribute > 0 || !byOwn)
		if v.doc.SumsSetups {
			setup += part
		} else {
			setup = max(setup, part)
		}
	}

	changesFamily := v.values[from][0] != v.values[to][0] || v.values[to][0] == 0
	if byOwn && !anyListed && (changesFamily || unlisted) {
		return 0, false
	}
	return setup, !unlisted || v.doc.DefaultSetup != nil
}
