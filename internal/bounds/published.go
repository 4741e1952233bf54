// Package bounds holds the published bounds, and measures results against bounds.
package bounds

import (
	_ "embed"
	"encoding/json"
	"slices"
	"strings"
	"sync"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
)

// Sets describes each column of published.csv.
var Sets = []api.BoundSet{
	{
		Name: "optimal",
		Source: "Optima of V. A. Cicirello's wtsds instances, proved by Tanaka and Araki (2013) and listed in " +
			"fontanf/parallelschedulingsolver.",
		Caveats: "No plan costs less. For 22 instances the optimum is 0.",
	},
	{
		Name:    "parptm-paper",
		Source:  "Table 1 of Bożejko and Wodecki's paper on the parallel population training metaheuristic.",
		Caveats: "One misprint is corrected, in instance 105.",
	},
	{
		Name: "cicirello-smith-2005",
		Source: "The bounds of Cicirello and Smith (2005), worked back from each cost and PRD in Bożejko and " +
			"Wodecki's Table 1.",
		Caveats: "Reconstructed, so accurate to about 0.01%. Instances 19, 27, 28 and 30 have none: a PRD of -100% " +
			"fixes no bound.",
	},
	{
		Name:    "best-known",
		Source:  "The best known costs of the wt40 and wt50 instances in J. E. Beasley's OR-Library.",
		Caveats: "These instances have no setups. The values are best known, and not claimed as proved.",
	},
	{
		Name: "shop-optimal",
		Source: "Proved optima of job shops, flexible job shops and job shops with operators, from " +
			"ScheduleOpt/benchmarks and ScheduleOpt/optalcp-benchmarks; of Lawrence's job shops with the due dates of " +
			"Essafi, Mati and Dauzère-Pérès, from Bierwirth and Kuhpfahl (2017); and of TSPLIB's sequential ordering set.",
		Caveats: "No plan costs less. Only a sample of each set has a value here.",
	},
	{
		Name: "shop-best-known",
		Source: "The best published costs of other instances of those sets, also from Zoommy/FJSP_AWLS and " +
			"Marci172/schweminOPT-schedules, and of Ruiz and Stützle's flow shops, from Naderi, Ruiz and Roshanaei (2023).",
		Caveats: "A plan may cost less. The flow shops' values are for one sequence on all machines.",
	},
	{
		Name: "route-best-known",
		Source: "CVRPLIB's best known distances for Solomon's instances with windows (1987), and for set X of Uchoa and " +
			"others (2017).",
		Caveats: "Only a sample of each set has a value here. Solomon's have each leg cut off after one decimal, and any " +
			"number of vehicles. Names that end in .txt or .vrp are the original files.",
	},
}

var caveats = map[[2]string]string{
	{"wt_sds_105", "parptm-paper"}: "The paper prints 350806, which is less than the proved optimum. It is " +
		"read as 450806.",
	{"wt_sds_7", "cicirello-smith-2005"}: "Worked back from a PRD of -16.10, the value that the paper's means imply.",
}

//go:embed published.csv
var published string

// Benchmarks returns the published instances. Callers must not change them.
var Benchmarks = sync.OnceValue(func() []api.Benchmark {
	lines := strings.Fields(published)
	header := strings.Split(lines[0], ",")
	var all []api.Benchmark
	for _, line := range lines[1:] {
		cells := strings.Split(line, ",")
		b := api.Benchmark{Suite: cells[0], Name: cells[1], Fingerprint: cells[2]}
		for column := 3; column < len(cells); column++ {
			if set := header[column]; cells[column] != "" {
				caveat := optional.Of(caveats[[2]string{b.Name, set}])
				b.Bounds = append(
					b.Bounds,
					api.Bound{Name: set, Value: json.Number(cells[column]), Published: true, Caveat: caveat},
				)
			}
		}
		all = append(all, b)
	}
	return all
})

// Recognise returns the zero value for an instance that is not published.
func Recognise(fingerprint string) api.Benchmark {
	for _, b := range Benchmarks() {
		if b.Fingerprint == fingerprint {
			return b
		}
	}
	return api.Benchmark{}
}

// mostJobs is the size of the largest published instance that is no shop or fleet. Of those none has shifts.
const mostJobs = 60

// Published spares a larger instance its fingerprint, which takes a second for 5,000 jobs.
func Published(p *problem.Problem) []api.Bound {
	if len(p.Jobs) > mostJobs && (p.Shop() == nil && p.Fleet() == nil || p.Plant.Horizon > 0) {
		return nil
	}
	return Recognise(p.Fingerprint()).Bounds
}

// Find returns nil if no bound has the name.
func Find(bounds []api.Bound, name string) *api.Bound {
	if at := slices.IndexFunc(bounds, func(b api.Bound) bool { return b.Name == name }); at >= 0 {
		return &bounds[at]
	}
	return nil
}
