package runs

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
)

// Lists are the options that a query or a flag writes as text.
type Lists struct{ InitialSequence, Pinned, InitialPlan, PinnedPlan []string }

// AddTo reads the lists into options.
func (l Lists) AddTo(options *api.Options, outline *problem.Outline) (err error) {
	options.InitialSequence, options.Pinned = splitIDs(l.InitialSequence, outline), splitIDs(l.Pinned, outline)
	options.InitialPlan, err = parsePlan("initial_plan", l.InitialPlan, outline)
	if err != nil {
		return err
	}
	options.PinnedPlan, err = parsePlan("pinned_plan", l.PinnedPlan, outline)
	return err
}

// IsPlanText reports whether a text is written as parsePlan reads it.
func IsPlanText(text string) bool {
	return strings.HasPrefix(text, "[") || strings.ContainsAny(text, "=:")
}

// parsePlan reads JSON, or one machine in each text, as in L1=A,C.
func parsePlan(field string, texts []string, outline *problem.Outline) (plan []api.MachinePlan, _ error) {
	for _, text := range texts {
		if !IsPlanText(text) {
			return nil, fault.New(
				fault.Invalid,
				`%s has %s: write MACHINE=JOB,JOB for each machine, or [{"id": "L1", "sequence": ["A"]}]`,
				field,
				fault.Quote(text),
			)
		}
		if !strings.HasPrefix(text, "[") {
			at := strings.IndexAny(text, "=:")
			plan = append(plan, api.MachinePlan{ID: text[:at], Sequence: splitIDs([]string{text[at+1:]}, outline)})
			continue
		}
		var part []api.MachinePlan
		decoder := json.NewDecoder(strings.NewReader(text))
		decoder.DisallowUnknownFields()
		if err := decoder.Decode(&part); err != nil {
			return nil, fault.New(
				fault.Invalid,
				"%s cannot be read as a plan in JSON: %s",
				field,
				strings.TrimPrefix(err.Error(), "json: "),
			)
		}
		plan = slices.Concat(plan, part)
	}
	return plan, nil
}

// PlanOf returns a result's machines and then its resources. If its instance names no machine, one has no name.
func PlanOf(result api.Result) []api.MachinePlan {
	if result.Machines != nil {
		return slices.Concat(result.Machines, result.Resources)
	}
	return append([]api.MachinePlan{{Sequence: result.Sequence}}, result.Resources...)
}

// ParseLabels reads pairs such as team=paint, each alone or separated by commas.
func ParseLabels(texts []string) (map[string]string, error) {
	labels := map[string]string{}
	for _, text := range texts {
		for pair := range strings.SplitSeq(text, ",") {
			key, value, found := strings.Cut(pair, "=")
			if !found {
				return nil, fault.New(fault.Invalid, "labels has %s: write key=value", fault.Quote(pair))
			}
			labels[key] = value
		}
	}
	return labels, nil
}

// splitIDs splits lists of job ids at commas, but leaves whole an id that has one.
func splitIDs(texts []string, outline *problem.Outline) []string {
	known := map[string]bool{}
	for _, job := range outline.Jobs {
		known[job.ID] = true
	}
	var ids []string
	for _, text := range texts {
		if known[text] {
			ids = append(ids, text)
			continue
		}
		for id := range strings.SplitSeq(text, ",") {
			if !known[id] {
				id = strings.TrimSpace(id)
			}
			if id != "" {
				ids = append(ids, id)
			}
		}
	}
	return ids
}
