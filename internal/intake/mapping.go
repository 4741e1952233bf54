package intake

import (
	"maps"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/sheet"
)

// mapping is the columns parameter: the headers that the user gave for each role.
// An empty header says that there is no such column.
type mapping map[role][]string

var roleAliases = map[string]role{
	"machines":          machineRole,
	"eligible_machines": machineRole,
	"speed":             rateRole,
	"lat":               latitudeRole,
	"lon":               longitudeRole,
}

func roleNamed(name string) (role, bool) {
	name = cell.Fold(name)
	if alias, found := roleAliases[name]; found {
		return alias, true
	}
	_, known := signs[role(name)]
	return role(name), known || role(name) == ignoreRole
}

// parseColumns takes role=Header or Header=role, with = or :, separated by commas.
func parseColumns(text string) (mapping, error) {
	m := mapping{}
	var last role
	for pair := range strings.SplitSeq(text, ",") {
		left, right, found := strings.Cut(pair, "=")
		if !found {
			left, right, found = strings.Cut(pair, ":")
		}
		leftRole, leftKnown := roleNamed(left)
		rightRole, rightKnown := roleNamed(right)
		switch {
		case found && leftKnown && (!rightKnown || left == cell.Fold(left)):
			last, m[leftRole] = leftRole, append(m[leftRole], right)
		case found && rightKnown:
			last, m[rightRole] = "", append(m[rightRole], left)
		case !found && last != "":
			m[last][len(m[last])-1] += "," + pair
		case text != "":
			return nil, invalid(
				"columns has %s: write pairs such as processing_time=Cycle, for any of %s",
				fault.Quote(pair),
				strings.Join(roleNames(slices.Sorted(maps.Keys(signs))), ", "),
			)
		}
	}
	return m, nil
}

func roleNames(roles []role) (names []string) {
	for _, r := range roles {
		names = append(names, string(r))
	}
	return names
}

// isNamed reports whether a header is the one that the user wrote. @C is the one in column C.
func (h heading) isNamed(name string) bool {
	folded := cell.Fold(name)
	return name != "" && (cell.Fold(h.Text) == folded || h.squeezed() == folded || name == "@"+sheet.ColumnName(h.Column))
}

func (m mapping) gives(r role, h heading) bool { return slices.ContainsFunc(m[r], h.isNamed) }

// lacks reports whether the user said that there is no column for a role.
func (m mapping) lacks(r role) bool { return slices.Contains(m[r], "") }

// choice is the mapping with one more pair.
func (m mapping) choice(label string, r role, header string) Choice {
	var pairs []string
	for _, other := range slices.Sorted(maps.Keys(m)) {
		for _, name := range m[other] {
			if (other != r || r == ignoreRole) && (name != header || name == "") {
				pairs = append(pairs, string(other)+"="+name)
			}
		}
	}
	return set(label, "columns", strings.Join(append(pairs, string(r)+"="+header), ","))
}

// reference is how columns names a heading.
func (h heading) reference() string {
	if strings.ContainsAny(h.Text, "=:") && strings.Contains(h.Text, ",") || len(h.Text) > longestLabel {
		return "@" + sheet.ColumnName(h.Column)
	}
	return h.Text
}
