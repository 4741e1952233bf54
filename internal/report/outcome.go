package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
)

// Violations writes each broken rule on a line.
func Violations(w io.Writer, violations []api.Violation, proved, pinned bool) error {
	if len(violations) == 0 {
		return nil
	}
	text := "No plan was found that keeps the rules. This one breaks them as follows:\n"
	switch {
	case proved && pinned:
		text = "No plan with these pins keeps the rules. This one breaks the rules least:\n"
	case pinned:
		text = "No plan with these pins was found that keeps the rules. This one breaks them as follows:\n"
	case proved:
		text = "No plan can keep the rules. This one breaks them least:\n"
	}
	for _, v := range violations {
		text += "  " + printable(v.Message) + "\n"
	}
	_, err := io.WriteString(w, text+"\n")
	return err
}

// objectiveName lists the parts of the objective.
func objectiveName(s api.Schedule) string {
	rest, dated := float(s.Objective)-float(optional.Value(s.Totals.MakespanCost)), false
	rest -= float(optional.Value(s.Totals.UseCost))
	for _, job := range s.Jobs {
		rest, dated = rest-float(job.Cost), dated || job.Due != nil
	}
	setups := s.Machines != nil && rest > 1e-6*(float64(len(s.Jobs))+float(s.Objective)/1e6)
	weighed := s.Totals.MakespanCost != nil
	if weighed && !dated && !setups && s.Totals.UseCost == nil {
		if *s.Totals.MakespanCost == s.Totals.Makespan {
			return "Makespan"
		}
		return "Weighted makespan"
	}

	words := []string{"weighted tardiness", "setups", "makespan", "costs of use"}
	if isTravel(s) {
		words = []string{"lateness", "driving", "makespan", "vehicles"}
	}
	var parts []string
	for at, counts := range []bool{dated || !isTravel(s) || !setups, setups, weighed, s.Totals.UseCost != nil} {
		if counts {
			parts = append(parts, words[at])
		}
	}
	name := strings.TrimPrefix(strings.Join(parts[:len(parts)-1], ", ")+" and "+parts[len(parts)-1], " and ")
	return strings.ToUpper(name[:1]) + name[1:]
}

// rounded leaves a route's cost one decimal.
func rounded(s api.Schedule, cost api.Decimal) string {
	if !isTravel(s) {
		return cost.String()
	}
	return strings.TrimSuffix(problem.Rat(cost).FloatString(1), ".0")
}

func totalsOf(s api.Schedule) string {
	s = forPeople(s)
	if !isTravel(s) {
		return fmt.Sprintf("Tardy jobs: %d of %d. Setup time: %s %s. Makespan: %s %[4]s.\n",
			s.Totals.TardyJobs, jobCount(s), s.Totals.SetupTime, s.TimeUnit, s.Totals.Makespan)
	}
	return fmt.Sprintf("Late stops: %d of %d. Vehicles: %d of %d. Driving: %s %s. All done after %s %[6]s.\n",
		s.Totals.TardyJobs, jobCount(s), len(routesOf(s)), len(vehiclesOf(s)),
		s.Totals.SetupTime, s.TimeUnit, s.Totals.Makespan)
}

// Outcome writes a result's figures in a few lines.
func Outcome(w io.Writer, s api.Schedule, r api.Result) error {
	open := slices.DeleteFunc(slices.Clone(r.Notices), func(n api.Notice) bool {
		return n.Level != api.NoticeLevelQuestion && n.Level != api.NoticeLevelUnsupported
	})
	verdict := "stopped on " + optional.Value(r.StopReason)
	switch reason := optional.Value(r.StopReason); {
	case r.Optimal && len(open) > 0:
		verdict = "the best for what was read, which leaves out the points below"
	case r.Optimal:
		verdict = "proved optimal"
	case reason == "stopped" || reason == "":
		verdict = "the best when stopped"
	}
	text := fmt.Sprintf("%s: %s (%s, %.2f s)\n", objectiveName(s), rounded(s, r.Objective), verdict, r.ElapsedSeconds)
	for _, n := range open {
		text += "Left open: " + printable(cmp.Or(optional.Value(n.Summary), n.Message)) + ".\n"
	}
	if !r.Optimal && r.LowerBound != nil {
		text += fmt.Sprintf("Lower bound: %s (%s).\n", *r.LowerBound, bounds.InWords(r.Objective, *r.LowerBound))
	}
	text += fmt.Sprintf(
		"As submitted: %s. By earliest due date: %s.\n",
		rounded(s, r.Baselines.AsSubmitted),
		rounded(s, r.Baselines.EarliestDueDate),
	)
	text += totalsOf(s)
	text += fmt.Sprintf("Times are in %s, and costs in weight × %s.\n",
		forPeople(s).TimeUnit, cmp.Or(r.TimeUnit, s.TimeUnit))
	if r.Optimal && float(s.Totals.SetupTime) > 0 && !strings.Contains(objectiveName(s), "setups") &&
		!strings.Contains(strings.ToLower(objectiveName(s)), "driving") {
		text += "The proof covers the cost alone. For the least setup time too, give a setup weight.\n"
	}
	if len(r.Method) > 0 {
		text += "Method: " + strings.Join(r.Method, ", ") + ".\n"
	}
	if r.Moved != nil {
		text += printable(
			strings.TrimSuffix(fmt.Sprintf("Moved jobs: %d: %s", len(*r.Moved), fault.Some(*r.Moved)), ": "),
		) + ".\n"
	}
	for _, bound := range r.Bounds {
		prd := "undefined"
		if bound.PRD != nil {
			prd = fmt.Sprintf("%+.4f%%", *bound.PRD)
		}
		text += fmt.Sprintf("PRD to %s (%s): %s\n", printable(bound.Name), bound.Value, prd)
	}
	_, err := io.WriteString(w, text)
	return err
}
