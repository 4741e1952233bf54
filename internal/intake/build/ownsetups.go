package build

import (
	"cmp"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/problem"
)

// useOwnSetups is for an instance without listed pairs. A job without a family is one of its own.
func (d *draft) useOwnSetups() {
	if d.isShop() || !d.spellOwnSetups() {
		d.classifyByFamily()
		d.gatherOwnSetups()
	}
	d.addFirstOwnSetups()
}

// spellOwnSetups keeps a plant a plant, whose trainers and bounds are stronger than a shop's. Jobs of one family
// with one setup share a row. It reports whether there are few enough of those.
func (d *draft) spellOwnSetups() bool {
	type class struct {
		family string
		setup  ratio
	}
	var classes []class
	var classOf []int
	index := map[class]int{}
	for _, job := range d.jobs {
		own := class{cell.Fold(job.family), *cmp.Or(job.ownSetup, d.doc.DefaultSetup, &zero)}
		if _, known := index[own]; !known {
			index[own], classes = len(classes), append(classes, own)
		}
		classOf = append(classOf, index[own])
	}
	side := len(classes)
	if side > problem.MostMatrixJobs || len(d.forbidden) > 0 {
		return false
	}
	d.log.Refuse(d.limits.Take(int64(side) * int64(side) * 8))
	if d.log.Failed() {
		return false
	}

	d.setups.matrix, d.setups.side, d.setups.classes = document.NewSeries(side*side), side, classOf
	for from, before := range classes {
		for to, next := range classes {
			if before.family != "" && before.family == next.family {
				next.setup = zero
			}
			d.setups.matrix.Set(from*side+to, next.setup)
		}
	}
	return true
}

func (d *draft) classifyByFamily() {
	classes := map[string]int{}
	for j, job := range d.jobs {
		family := cell.Fold(job.family)
		if _, known := classes[family]; !known || family == "" {
			classes[family] = j
		}
		d.setups.classes = append(d.setups.classes, classes[family])
	}
	if !d.hasFamilies() {
		d.setups.classes = nil
	}
}

func (d *draft) addFirstOwnSetups() {
	d.setups.machines = make([]machineSetups, len(d.machines))
	byFamily := map[string]*document.Series{}
	for m, machine := range d.machines {
		initial := cell.Fold(cmp.Or(machine.initialFamily, d.doc.InitialFamily))
		if byFamily[initial] == nil {
			byFamily[initial] = d.firstOwnSetups(initial)
		}
		d.setups.machines[m].initial = byFamily[initial]
	}
	d.setups.shareFirst()
}

// gatherOwnSetups notes what each job pays where no pair is listed.
func (d *draft) gatherOwnSetups() {
	d.setups.own = document.NewSeries(0)
	for _, job := range d.jobs {
		d.setups.own.Add(*cmp.Or(job.ownSetup, d.doc.DefaultSetup, &zero))
	}
}

// firstOwnSetups takes a folded initial family. Without one, default_setup is not paid.
func (d *draft) firstOwnSetups(initial string) *document.Series {
	setups := document.NewSeries(0)
	for _, job := range d.jobs {
		switch {
		case initial == "":
			setups.Add(*cmp.Or(job.ownSetup, &zero))
		case initial == cell.Fold(job.family):
			setups.Add(zero)
		default:
			setups.Add(*cmp.Or(job.ownSetup, d.doc.DefaultSetup, &zero))
		}
	}
	return setups
}
