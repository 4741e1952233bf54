package intake

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
)

// readPlant reads what the jobs refer to.
func (doc *document) readPlant() error {
	if doc.seek("resources") {
		doc.objects("resources", doc.readResource)
		doc.indexGroups()
	}
	if doc.seek("machines") && doc.objects("machines", doc.readMachine) == 0 {
		return invalid("machines is empty: give at least one, or leave it out")
	}
	doc.closeMachines()
	if doc.seek("makespan_weight") {
		doc.makespanWeight = doc.number("makespan_weight", doc.plainWeight)
	}
	if doc.seek("setup_rule") {
		rule := doc.label("setup_rule")
		doc.sumsSetups = rule == "sum"
		if rule != "sum" && rule != "max" {
			doc.faults.Addf("setup_rule is %s: use max or sum", fault.Quote(rule))
		}
	}
	if doc.seek("calendar") {
		doc.readCalendar("calendar", &doc.common)
	}
	if doc.seek("pausable") {
		doc.pausable = doc.boolean("pausable")
	}
	if doc.seek("setup_weight") && doc.setupWeight == nil {
		doc.setupWeight = doc.number("setup_weight", doc.plainWeight)
	}
	if doc.seek("forbidden") {
		doc.objects("forbidden", func(place string) {
			var listed change
			doc.record(place, []string{"from", "to"}, readers{
				"from": func(at string) { listed.from = doc.label(at) },
				"to":   func(at string) { listed.to = doc.label(at) },
			})
			doc.forbidden = append(doc.forbidden, listed)
		})
	}
	return nil
}

func (doc *document) readMachine(place string) {
	own, count, group := draftMachine{place: place}, 1, ""
	read := readers{
		"id":             func(at string) { own.id = doc.label(at) },
		"rate":           func(at string) { own.rate = doc.rate(at) },
		"initial_family": func(at string) { own.initialFamily = doc.label(at) },
		"available_from": func(at string) { own.availableFrom = doc.moment(at, startOfDay) },
		"calendar":       func(at string) { doc.readCalendar(at, &own.calendar) },
		"count":          func(at string) { count = doc.count(at, MostMachines) },
		"group":          func(at string) { group = doc.label(at) },
	}
	doc.addNeedReaders(read, &own.needs)
	doc.record(place, []string{"id"}, read)
	doc.checkLabel(place+".initial_family", own.initialFamily)
	doc.checkLabel(place+".group", group)
	doc.addMachines(own, count, group)
}

func (doc *document) readResource(place string) {
	own, count := draftResource{place: place}, 1
	doc.record(place, []string{"id"}, readers{
		"id":       func(at string) { own.id = doc.label(at) },
		"calendar": func(at string) { doc.readCalendar(at, &own.calendar) },
		"count":    func(at string) { count = doc.count(at, MostResources) },
		"group":    func(at string) { own.group = doc.label(at) },
	})
	doc.checkLabel(place+".group", own.group)
	doc.addResources(own, count)
}

func (doc *document) count(place string, most int) int {
	count := doc.amount(place)
	switch {
	case !count.IsInt() || count.Sign() == 0:
		doc.faults.Addf("%s is %s: give a whole number from 1", place, problem.Decimal(count))
	case count.Cmp(big.NewRat(int64(most), 1)) > 0:
		doc.refuse(fault.New(fault.TooLarge, "%s is %s, more than the limit of %d", place, problem.Decimal(count), most))
	default:
		return int(count.Num().Int64())
	}
	return 1
}

func (doc *document) readCalendar(place string, c *draftCalendar) {
	periods := func(list *[]draftPeriod) func(string) {
		return func(at string) { doc.objects(at, func(place string) { doc.readPeriod(place, list) }) }
	}
	doc.record(place, nil, readers{
		"shifts": func(at string) {
			c.hasShifts = true
			doc.objects(at, func(place string) { doc.readShift(place, c) })
		},
		"closed": periods(&c.closed),
		"open":   periods(&c.open),
	})
}

func (doc *document) readShift(place string, c *draftCalendar) {
	days, from, to := cell.EveryDay, "", ""
	whole := doc.record(place, []string{"from", "to"}, readers{
		"from": func(at string) { from = doc.label(at) },
		"to":   func(at string) { to = doc.label(at) },
		"days": func(at string) {
			days = 0
			doc.entries(at, func(int) {
				name := doc.label(at)
				named, known := cell.ParseWeekdays(name)
				if !known {
					doc.faults.Addf("%s has %s: use mon, tue, wed, thu, fri, sat or sun", at, fault.Quote(name))
				}
				days |= named
			})
		},
	})
	if whole {
		doc.addShift(c, place, days, from, to)
	}
}

func (doc *document) readPeriod(place string, list *[]draftPeriod) {
	period := draftPeriod{place: place}
	doc.record(place, []string{"from", "to"}, readers{
		"from": func(at string) { period.from = doc.moment(at, startOfDay) },
		"to":   func(at string) { period.to = doc.moment(at, endOfDay) },
	})
	if period.from != nil && period.to != nil {
		doc.addPeriod(list, period)
	}
}

func (doc *document) readTimes(place string) map[int]*ratio {
	times := map[int]*ratio{}
	doc.fields(place, func(id string) {
		duration := doc.number(fmt.Sprintf("%s[%s]", place, fault.Quote(id)), doc.span)
		for _, key := range doc.machineKeys(id, place) {
			times[key] = duration
		}
	})
	return times
}

func (doc *document) readEligible(place string) []int {
	machines := []int{}
	doc.entries(place, func(int) {
		if keys := doc.machineKeys(doc.label(place), place); len(machines) < 4*MostMachines {
			machines = append(machines, keys...)
		}
	})
	return machines
}

// amount reads a number of at least 0 that is no time.
func (doc *document) amount(place string) *big.Rat {
	text := doc.numeral()
	number, err := cell.ParseDecimal(text)
	if err == nil && number.Float() < 0 {
		err = cell.ErrNegative
	}
	if err != nil {
		doc.badNumber(place, text, err)
		return big.NewRat(1, 1)
	}
	return number.Rat()
}

func (doc *document) rate(place string) *big.Rat {
	rate := doc.amount(place)
	if rate.Sign() == 0 {
		doc.faults.Addf("%s is 0, so nothing would ever be made: give a rate above 0", place)
	}
	return rate
}

func (doc *document) boolean(place string) *bool {
	text := doc.numeral()
	if text != "true" && text != "false" {
		doc.faults.Addf("%s is %s: give true or false", place, fault.Quote(text))
	}
	return new(text == "true")
}

// moment reads a number or a date.
func (doc *document) moment(place string, edge dayEdge) *ratio {
	text := doc.numeral()
	if _, err := cell.ParseDecimal(text); !errors.Is(err, cell.ErrNotANumber) {
		value, err := doc.offset(text)
		if err != nil {
			doc.badNumber(place, text, err)
		}
		return &value
	}
	date, err := doc.date(place, text, edge)
	if err != nil {
		doc.badNumber(place, text, err)
	}
	return date
}
