package propose

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/sheet"
)

// Hints are the parameters that edit a proposal.
type Hints struct {
	JobsSheet, SetupsSheet string
	// columns has the headers that the user gave for each role. An empty one says that there is no such column.
	columns map[mapping.Role][]string
	answers []*answer
}

// answer is one entry of the answers parameter: what:subject=value.
type answer struct {
	what, subject, value string
	// key is the folded subject.
	key  string
	used bool
}

var answerStart = regexp.MustCompile(`(?:^|;) *(kind|header|role|unit|format|means|stages|priority|none|set|accept):`)

const mostAnswers = 1000

// ParseHints reads the columns and answers parameters.
func ParseHints(columns, answers string) (*Hints, error) {
	h := &Hints{}
	var err error
	h.columns, err = parseColumns(columns)
	starts := answerStart.FindAllStringSubmatchIndex(answers, mostAnswers)
	if answers != "" && (starts == nil || starts[0][0] > 0) {
		return nil, badAnswer(answers)
	}
	for at, start := range starts {
		end := len(answers)
		if at+1 < len(starts) {
			end = starts[at+1][0]
		}
		text := answers[start[1]:end]
		equals := strings.LastIndexByte(text, '=')
		if equals < 0 {
			return nil, badAnswer(answers[start[2]:end])
		}
		what, subject := answers[start[2]:start[3]], text[:equals]
		h.answers = append(h.answers, &answer{what: what, subject: subject, value: text[equals+1:], key: cell.Fold(subject)})
	}
	return h, cmp.Or(err, h.check())
}

func badAnswer(text string) error {
	return fault.New(fault.Invalid, "answers has %s: write entries such as role:Cycle=processing_time, with ; between "+
		"them, as a preview offers them", fault.Quote(text))
}

func names[Name ~string](values []Name) (texts []string) {
	for _, value := range values {
		texts = append(texts, string(value))
	}
	return texts
}

func (h *Hints) check() error {
	if len(h.answers) == 0 {
		return nil
	}
	allowed := map[string][]string{
		"kind": names(mapping.Kinds), "role": names(mapping.AllRoles()), "unit": append(mapping.TimeUnits, ""),
		"format": append(mapping.Formats(), ""), "stages": {asSteps, asMachines}, "priority": {lowFirst, highFirst},
	}
	var faults fault.List
	for _, a := range h.answers {
		if values := allowed[a.what]; values != nil && !slices.Contains(values, a.value) {
			faults.Addf("answers has the %s %s: use one of %s", a.what, fault.Quote(a.value), strings.Join(values, ", "))
		}
		if a.what == "set" && !slices.Contains(document.AllSettings, document.Setting(a.subject)) {
			faults.Addf("answers has the setting %s: use one of %s", fault.Quote(a.subject), document.AllSettings)
		}
	}
	return faults.Err()
}

// Settings are those that the answers give.
func (h *Hints) Settings() document.Settings {
	settings := document.Settings{}
	for _, a := range h.answers {
		if a.what == "set" {
			settings[document.Setting(a.subject)], a.used = a.value, true
		}
	}
	return settings
}

// Accepted has the keys of the notices that the answers accept.
func (h *Hints) Accepted() (keys []string) {
	for _, a := range h.answers {
		if a.what == "accept" {
			keys, a.used = append(keys, a.subject), true
		}
	}
	return keys
}

// find returns the last answer about any of some subjects.
func (h *Hints) find(what string, subjects ...string) (last *answer) {
	for _, a := range h.answers {
		if a.what == what && slices.ContainsFunc(subjects, func(subject string) bool { return cell.Fold(subject) == a.key }) {
			last, a.used = a, true
		}
	}
	return last
}

// aboutTable is empty without an answer.
func (h *Hints) aboutTable(what string, t *tables.Table) string {
	if a := h.find(what, t.Reference, t.Name()); a != nil {
		return a.value
	}
	return ""
}

func subjectsOf(t *tables.Table, c *head) (subjects []string) {
	for _, table := range []string{t.Reference + "!", t.Name() + "!", ""} {
		subjects = append(subjects, table+"@"+sheet.ColumnName(c.Column))
		if c.Text != "" && c.Nth == 0 {
			subjects = append(subjects, table+c.Text)
		}
	}
	return subjects
}

func (h *Hints) aboutColumn(what string, t *tables.Table, c *head) *answer {
	if h.answers == nil {
		return nil
	}
	return h.find(what, subjectsOf(t, c)...)
}

// meanings are the answers about a column's words.
func (h *Hints) meanings(t *tables.Table, c *head, visit func(word, meaning string)) {
	for _, a := range h.answers {
		for _, subject := range subjectsOf(t, c) {
			if a.what == "means" && len(a.subject) > len(subject) && strings.EqualFold(a.subject[:len(subject)+1], subject+"!") {
				a.used = true
				visit(a.subject[len(subject)+1:], a.value)
			}
		}
	}
}

// roleOf is empty where the user has not said, or has given a role that the kind lacks. Of two answers that give
// columns one role, the later has the larger turn.
func (h *Hints) roleOf(t *tables.Table, c *head, kind mapping.Kind) (role mapping.Role, turn int) {
	fits := func(role mapping.Role) bool { return role == mapping.Ignore || slices.Contains(kind.Roles(), role) }
	if a := h.aboutColumn("role", t, c); a != nil {
		if role := mapping.Role(a.value); fits(role) {
			return role, slices.Index(h.answers, a) + 1
		}
		return mapping.Ignore, 0
	}
	if h.columns == nil {
		return "", 0
	}
	for _, role := range append([]mapping.Role{mapping.Ignore}, kind.Roles()...) {
		if slices.ContainsFunc(h.columns[role], c.isNamed) {
			return role, 0
		}
	}
	return "", 0
}

// lacks reports whether the user said that there is no column for a role.
func (h *Hints) lacks(role mapping.Role) bool {
	return slices.Contains(h.columns[role], "") || h.answers != nil && h.find("none", string(role)) != nil
}

func (h *Hints) tellOfUnused(log *notice.Log) {
	for _, a := range h.answers {
		if !a.used && a.what != "none" {
			log.Ignoref(notice.UnusedAnswer, "the answer %s is about nothing in these files", fault.Quote(a.what+":"+a.subject))
		}
	}
}

var roleAliases = map[string]mapping.Role{
	"machines": mapping.Machine, "eligible_machines": mapping.Machine, "speed": mapping.Rate, "lat": mapping.Latitude,
	"lon": mapping.Longitude,
}

func roleNamed(name string) (mapping.Role, bool) {
	role := cmp.Or(roleAliases[cell.Fold(name)], mapping.Role(cell.Fold(name)))
	return role, slices.Contains(mapping.AllRoles(), role)
}

// parseColumns takes role=Header or Header=role, with = or :, separated by commas.
func parseColumns(text string) (map[mapping.Role][]string, error) {
	if text == "" {
		return nil, nil
	}
	columns := map[mapping.Role][]string{}
	var last mapping.Role
	for pair := range strings.SplitSeq(text, ",") {
		left, right, found := strings.Cut(pair, "=")
		if !found {
			left, right, found = strings.Cut(pair, ":")
		}
		leftRole, leftKnown := roleNamed(left)
		rightRole, rightKnown := roleNamed(right)
		switch {
		case found && leftKnown && (!rightKnown || left == cell.Fold(left)):
			last, columns[leftRole] = leftRole, append(columns[leftRole], right)
		case found && rightKnown:
			last, columns[rightRole] = "", append(columns[rightRole], left)
		case !found && last != "":
			columns[last][len(columns[last])-1] += "," + pair
		default:
			return nil, fault.New(fault.Invalid, "columns has %s: write pairs such as processing_time=Cycle, for any of %s",
				fault.Quote(pair), strings.Join(names(mapping.AllRoles()), ", "))
		}
	}
	return columns, nil
}

// isNamed reports whether a header is the one that the user wrote. @C is the one in column C.
func (c *head) isNamed(name string) bool {
	folded := cell.Fold(name)
	return name != "" && (cell.Fold(c.Text) == folded || c.Squeezed() == folded || name == "@"+sheet.ColumnName(c.Column))
}
