package document

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/solver"
)

// Of describes a plant that was stored without its document, as it was before format 4. Its shifts have become
// closed periods.
func Of(p *problem.Problem) *Instance {
	d := &Instance{Name: p.Name, Unit: p.Unit, Start: p.Start}
	moment := func(ticks *int64) *Moment {
		if ticks == nil {
			return nil
		}
		return &Moment{cell.NewRatio(*ticks, p.TimeScale), true}
	}
	for j, own := range p.Jobs {
		job := Job{Weight: cell.NewRatio(own.Weight, p.WeightScale), Due: moment(own.Due), Deadline: moment(own.Deadline)}
		job.ID, job.Family = own.ID, own.Family
		job.Duration, job.Durations = durationsOf(p, j)
		if own.Release > 0 {
			job.Release = moment(&own.Release)
		}
		if own.Unbroken {
			job.Pausable = new(false)
		}
		d.Jobs = append(d.Jobs, job)
	}
	if p.Plant == nil {
		return d.WithSetupsOf(p)
	}

	calendars := make([]Calendar, len(p.Plant.Calendars))
	for c, closed := range p.Plant.Calendars {
		for _, period := range closed {
			calendars[c].Closed = append(calendars[c].Closed, Period{From: moment(&period[0]), To: moment(&period[1])})
		}
	}
	if len(calendars) == 1 {
		d.Calendar, calendars[0] = calendars[0], Calendar{}
	}
	for _, own := range p.Machines() {
		if own.ID == "" {
			d.InitialFamily = own.InitialFamily
			continue
		}
		unit := Unit{ID: own.ID, Calendar: calendars[own.Calendar]}
		d.Machines = append(d.Machines, Machine{Unit: unit, InitialFamily: own.InitialFamily})
	}
	if p.Plant.SetupWeight > 0 {
		d.SetupWeight = new(cell.NewRatio(p.Plant.SetupWeight, p.WeightScale))
	}
	return d.WithSetupsOf(p)
}

func durationsOf(p *problem.Problem, job int) (shortest *cell.Ratio, each []MachineTime) {
	alike := true
	for m, own := range p.Setups.Machines {
		ticks := p.Jobs[job].Processing
		if own.Durations != nil {
			alike, ticks = alike && own.Durations[job] == ticks, own.Durations[job]
		}
		if ticks != solver.Ineligible {
			each = append(each, MachineTime{p.Plant.Machines[m].ID, cell.NewRatio(ticks, p.TimeScale)})
		}
	}
	if alike {
		return new(cell.NewRatio(p.Jobs[job].Processing, p.TimeScale)), nil
	}
	return nil, each
}

// mostKeptSetups bounds the pairs that are stored twice.
const mostKeptSetups = 50_000

// WithoutBulk returns the document without its setups, if WithSetupsOf can bring them back and they are many or by
// id. Otherwise it returns nil.
func (d *Instance) WithoutBulk(p *problem.Problem) *Instance {
	if len(p.Jobs) != len(d.Jobs) || p.OperationCount() != nil || p.Setups.Own != nil || p.HasRunning() {
		return nil
	}
	// The row that a machine starts from must stay its job's.
	if (p.Fleet() != nil || d.Matrix != nil) &&
		slices.ContainsFunc(d.Machines, func(m Machine) bool { return m.InitialFamily != "" }) {
		return nil
	}
	bulky := d.Matrix != nil && len(d.Matrix.Values) > mostKeptSetups || d.Pairs != nil && d.Pairs.ByID
	if d.Pairs != nil && !bulky && !d.Pairs.ByAttribute {
		count := 0
		for range d.Pairs.All {
			count++
			if count > mostKeptSetups {
				break
			}
		}
		bulky = count > mostKeptSetups
	}
	if !bulky {
		return nil
	}
	light := *d
	light.Matrix, light.Initial, light.Pairs, light.Forbidden, light.DefaultSetup = nil, nil, nil, nil, nil
	return &light
}

// WithSetupsOf gives a document of plain jobs the setups of the problem that was built from it.
func (d *Instance) WithSetupsOf(p *problem.Problem) *Instance {
	whole, s := *d, &p.Setups
	whole.Jobs = slices.Clone(d.Jobs)
	hasFamilies := false
	for j := range whole.Jobs {
		whole.Jobs[j].Setup, hasFamilies = nil, hasFamilies || whole.Jobs[j].Family != ""
	}
	if fleet := p.Fleet(); fleet != nil && fleet.Returns {
		whole.Final = &Series{Scale: p.TimeScale}
		for _, job := range p.Jobs {
			whole.Final.Values = append(whole.Final.Values, job.Home)
		}
	}
	differs := slices.ContainsFunc(s.Machines, func(m problem.MachineTimes) bool {
		return m.Matrix != nil || m.Initial != nil || m.ForbiddenFirst != nil
	})
	if !differs {
		whole.InitialFamily, whole.Machines = "", slices.Clone(d.Machines)
		for m := range whole.Machines {
			whole.Machines[m].InitialFamily = ""
		}
		if s.Initial != nil {
			whole.Initial = &Series{Values: s.Initial, Scale: p.TimeScale}
		}
	}
	if differs || s.Families != nil || s.Forbidden != nil && hasFamilies {
		whole.listPairs(p, differs)
		return &whole
	}

	if s.Matrix != nil {
		whole.Matrix = &Series{Values: slices.Concat(s.Matrix...), Scale: p.TimeScale}
	}
	for from, row := range s.Forbidden {
		for to, banned := range row {
			if banned {
				whole.Forbidden = append(whole.Forbidden, Change{From: p.Jobs[from].ID, To: p.Jobs[to].ID})
			}
		}
	}
	return &whole
}

// classLabels has a name for each row of the matrix, and the first job of each. They are the families where those
// tell the rows apart.
func classLabels(p *problem.Problem) (labels []string, firsts []int) {
	taken, ownNames := map[string]bool{}, true
	for j, job := range p.Jobs {
		class := classOf(p, j)
		if class == len(labels) {
			ownNames = ownNames && job.Family != "" && !taken[cell.Fold(job.Family)]
			labels, firsts, taken[cell.Fold(job.Family)] = append(labels, job.Family), append(firsts, j), true
		}
	}
	for class := range labels {
		if !ownNames {
			labels[class] = strings.TrimSpace(labels[class] + " #" + strconv.Itoa(class+1))
		}
	}
	return labels, firsts
}

func classOf(p *problem.Problem, job int) int {
	if p.Setups.Families == nil {
		return job
	}
	return p.Setups.Families[job]
}

func (d *Instance) listPairs(p *problem.Problem, withOrigins bool) {
	labels, firsts := classLabels(p)
	for j := range d.Jobs {
		d.Jobs[j].Family = labels[classOf(p, j)]
	}
	// A machine's initial family that is also a job's has its row in the matrix.
	isClass := func(family string) bool {
		return slices.ContainsFunc(labels, func(label string) bool { return cell.Fold(label) == cell.Fold(family) })
	}

	d.Pairs = &Pairs{All: func(yield func(*Pair) bool) {
		more := true
		emitRow := func(machine, from string, times []int64, banned []bool) {
			for to := 0; to < len(labels) && more; to++ {
				pair := Pair{Machine: machine, From: from, To: labels[to], Time: cell.Zero}
				if times != nil {
					pair.Time = cell.NewRatio(times[to], p.TimeScale)
				}
				more = yield(&pair)
				if more && banned != nil && banned[to] {
					pair.Forbidden = true
					more = yield(&pair)
				}
			}
		}
		emitTable := func(machine string, matrix [][]int64, banned [][]bool) {
			for from, name := range labels {
				emitRow(machine, name, rowOf(matrix, from), rowOf(banned, from))
			}
		}

		emitTable("", p.Setups.Matrix, p.Setups.Forbidden)
		for m, own := range p.Setups.Machines {
			machine, family := "", p.Plant.Machines[m].InitialFamily
			if own.Matrix != nil {
				machine = p.Plant.Machines[m].ID
				emitTable(machine, own.Matrix, own.Forbidden)
			}
			if own.Initial == nil {
				own.Initial = p.Setups.Initial
			}
			if withOrigins && own.Initial != nil && !isClass(family) {
				emitRow(machine, cmp.Or(family, StartLabel), pick(own.Initial, firsts), pick(own.ForbiddenFirst, firsts))
			}
		}
	}}
}

func rowOf[Value any](rows [][]Value, index int) []Value {
	if rows == nil {
		return nil
	}
	return rows[index]
}

// pick returns nil for nil.
func pick[Value any](values []Value, indexes []int) (picked []Value) {
	for _, index := range indexes[:min(len(indexes), len(values))] {
		picked = append(picked, values[index])
	}
	return picked
}
