package bench

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/report"
	"github.com/parptm/parptm/internal/runs"
)

// Report is a bench's figures. Its JSON is part of the command's contract.
type Report struct {
	OptionSets []setReport `json:"option_sets"`
}

type setReport struct {
	Options   api.Options `json:"options"`
	Total     figures     `json:"total"`
	Groups    []figures   `json:"groups"`
	Instances []figures   `json:"instances"`
}

// figures describe the runs of one instance, a group, or all.
type figures struct {
	Name        string             `json:"name"`
	Runs        int                `json:"runs"`
	Best        json.Number        `json:"best_objective,omitempty"`
	Mean        *float64           `json:"mean_objective,omitempty"`
	TimeToBest  float64            `json:"mean_time_to_best_seconds"`
	WallSeconds float64            `json:"wall_seconds"`
	CPUSeconds  float64            `json:"cpu_seconds"`
	Bounds      []api.BoundSummary `json:"bounds"`
	Results     []seedResult       `json:"results,omitempty"`
}

type seedResult struct {
	Seed int64 `json:"seed"`
	api.Result
}

const groupSize = 10

func (p Plan) report(outcomes []outcome) (r Report) {
	for set, options := range p.OptionSets {
		byInstance := make([][]outcome, len(p.Instances))
		for _, o := range outcomes {
			if o.optionSet == set {
				byInstance[o.instance] = append(byInstance[o.instance], o)
			}
		}
		s := setReport{Options: options, Total: measure("all", slices.Concat(byInstance...))}
		for i, own := range byInstance {
			if len(own) > 0 {
				s.Instances = append(s.Instances, measureInstance(p.Instances[i].problem.Name, own))
			}
		}
		for from := 0; from < len(p.Instances); from = p.groupEnd(from) {
			to := p.groupEnd(from)
			if group := slices.Concat(byInstance[from:to]...); len(group) > 0 {
				s.Groups = append(s.Groups, measure(p.Instances[from].problem.Name+".."+p.Instances[to-1].problem.Name, group))
			}
		}
		r.OptionSets = append(r.OptionSets, s)
	}
	return r
}

var lastNumber = regexp.MustCompile(`\d+$`)

// groupEnd takes up to ten instances of one series, so that wt40 and wt50 stay apart.
func (p Plan) groupEnd(from int) int {
	series := func(i int) string { return lastNumber.ReplaceAllString(p.Instances[i].problem.Name, "") }
	to := from + 1
	for to < min(from+groupSize, len(p.Instances)) && series(to) == series(from) {
		to++
	}
	return to
}

func measure(name string, outcomes []outcome) figures {
	var results []api.Result
	var toBest float64
	for _, o := range outcomes {
		results, toBest = append(results, o.result), toBest+o.result.TimeToBestSeconds/float64(len(outcomes))
	}
	s := runs.Summarise(api.Options{}, results)
	return figures{
		Name:        name,
		Runs:        s.Runs,
		TimeToBest:  math.Round(toBest*1e6) / 1e6,
		WallSeconds: s.WallSeconds,
		CPUSeconds:  s.CPUSeconds,
		Bounds:      s.Bounds,
	}
}

func measureInstance(name string, outcomes []outcome) figures {
	f, total := measure(name, outcomes), 0.0
	for _, o := range outcomes {
		objective := problem.Rat(o.result.Objective)
		if f.Best == "" || objective.Cmp(problem.Rat(f.Best)) < 0 {
			f.Best = o.result.Objective
		}
		value, _ := objective.Float64()
		total, f.Results = total+value, append(f.Results, seedResult{o.seed, o.result})
	}
	f.Mean = new(math.Round(total/float64(len(outcomes))*100) / 100)
	return f
}

// Write writes the report as "table", "csv" or "json".
func (r Report) Write(w io.Writer, format string) error {
	switch format {
	case "json":
		return report.JSON(w, r)
	case "csv":
		return r.table().CSV(w)
	}
	for i, set := range r.OptionSets {
		options, err := json.Marshal(set.Options)
		if err == nil {
			_, err = fmt.Fprintf(w, "Option set %d: %s\n", i, options)
		}
		if err != nil {
			return err
		}
	}
	// One letter for each bound keeps the columns narrow.
	table, letters := r.table(), map[string]string{}
	for i, column := range table.Columns {
		figure, bound, found := strings.Cut(column.Name, ":")
		if found && letters[bound] == "" {
			letters[bound] = string(rune('A' + len(letters)))
			if _, err := fmt.Fprintf(w, "Bound %s: %s\n", letters[bound], bound); err != nil {
				return err
			}
		}
		if found {
			table.Columns[i].Name = figure + ":" + letters[bound]
		}
	}
	return table.Print(w)
}

func (r Report) table() report.Table {
	var bounds []string
	for _, set := range r.OptionSets {
		for _, bound := range set.Total.Bounds {
			if !slices.Contains(bounds, bound.Name) {
				bounds = append(bounds, bound.Name)
			}
		}
	}
	table := report.Table{Columns: []report.Column{{Name: "set", Kind: report.Number}, {Name: "level"}, {Name: "name"}}}
	numbers := []string{"runs", "best", "mean", "to_best_s", "wall_s", "cpu_s"}
	for _, bound := range bounds {
		numbers = append(numbers, "aprd:"+bound, "reached:"+bound, "left_out:"+bound)
	}
	for _, name := range numbers {
		table.Columns = append(table.Columns, report.Column{Name: name, Kind: report.Number})
	}
	for i, set := range r.OptionSets {
		for level, rows := range [][]figures{set.Instances, set.Groups, {set.Total}} {
			for _, f := range rows {
				table.Rows = append(
					table.Rows,
					append([]string{strconv.Itoa(i), [...]string{"instance", "group", "total"}[level]}, f.cells(bounds)...),
				)
			}
		}
	}
	return table
}

func (f figures) cells(bounds []string) []string {
	seconds := func(value float64) string { return strconv.FormatFloat(value, 'f', 3, 64) }
	cells := []string{
		f.Name,
		strconv.Itoa(f.Runs),
		f.Best.String(),
		report.Float(f.Mean),
		seconds(f.TimeToBest),
		seconds(f.WallSeconds),
		seconds(f.CPUSeconds),
	}
	for _, name := range bounds {
		b := api.BoundSummary{LeftOut: f.Runs}
		if at := slices.IndexFunc(f.Bounds, func(b api.BoundSummary) bool { return b.Name == name }); at >= 0 {
			b = f.Bounds[at]
		}
		cells = append(cells, report.Float(b.APRD), strconv.Itoa(b.Reached), strconv.Itoa(b.LeftOut))
	}
	return cells
}
