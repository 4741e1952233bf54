package benchmark

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strings"
	"unicode"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
)

// node is a depot or a customer of a routing benchmark.
type node struct {
	id                   string
	at                   *problem.Point
	demand, service      *cell.Ratio
	opens, latestArrival *cell.Ratio
}

// numbersOf reads the fields of a line.
type numbersOf struct {
	document.Draft
	place  string
	fields []string
}

func (n numbersOf) time(at int) *cell.Ratio { return n.read(at, n.Span) }

func (n numbersOf) amount(at int) *cell.Ratio { return n.read(at, n.PlainWeight) }

func (n numbersOf) read(at int, parse func(string) (cell.Ratio, error)) *cell.Ratio {
	if at >= len(n.fields) {
		n.Log.Failf("%s has %d numbers, which are too few", n.place, len(n.fields))
		return &cell.Zero
	}
	value, err := parse(n.fields[at])
	if err != nil {
		document.BadValue(n.Log, notice.At(n.place), n.fields[at], err)
		return &cell.Zero
	}
	return &value
}

func (n numbersOf) point(at int) *problem.Point {
	coordinate := func(at int) (value float64) {
		n.read(at, func(text string) (cell.Ratio, error) {
			number, err := cell.ParseDecimal(text)
			value = number.Float()
			return cell.Zero, err
		})
		return value
	}
	return &problem.Point{X: coordinate(at), Y: coordinate(at + 1)}
}

// addFleet takes the depot first. The objective is the distance.
func addFleet(d document.Draft, name string, nodes []node, van document.Machine, limits document.Limits) error {
	switch {
	case len(nodes) < 2:
		return invalid("%s has no customers", name)
	case len(nodes)-1 > limits.Jobs:
		return limits.TooManyJobs(name)
	}
	moment := func(at *cell.Ratio) *document.Moment {
		if at == nil {
			return nil
		}
		return &document.Moment{Ratio: *at}
	}
	for _, own := range nodes[1:] {
		job := document.Job{Weight: cell.One, At: own.at}
		job.ID, job.Place, job.Load = own.id, notice.At(name+", customer "+own.id), own.demand
		job.Duration, job.Release = cmp.Or(own.service, &cell.Zero), moment(own.opens)
		if own.latestArrival != nil {
			end, err := document.Exactly(new(big.Rat).Add(own.latestArrival.Rat(), job.Duration.Rat()))
			if err != nil {
				return invalid("%s: its window %v", job.Place, err)
			}
			job.Deadline = moment(&end)
		}
		d.Jobs = append(d.Jobs, job)
	}

	van.ID, van.Place = "Van", notice.At(name)
	van.AvailableUntil = cmp.Or(moment(nodes[0].latestArrival), van.AvailableUntil)
	if opens := nodes[0].opens; opens != nil && opens.Numerator > 0 {
		van.AvailableFrom = moment(opens)
	}
	d.Machines, d.Depot, d.IsTravel = []document.Machine{van}, nodes[0].at, true
	d.SetupWeight, d.Returns = cmp.Or(d.SetupWeight, &cell.One), cmp.Or(d.Returns, new(true))
	return nil
}

// addLegs fills in the setups, in parts of a unit, from those between the nodes.
func addLegs(d document.Draft, name string, parts int64, leg func(from, to int) int64, limits document.Limits) error {
	n := len(d.Jobs)
	if err := cmp.Or(document.TooManyForMatrix(name, "customers", n), limits.Take(int64(n*n*8))); err != nil {
		return err
	}
	d.Matrix = &document.Series{Scale: parts}
	d.Initial, d.Final = &document.Series{Scale: parts}, &document.Series{Scale: parts}
	for from := range n {
		d.Initial.Values, d.Final.Values = append(d.Initial.Values, leg(0, from+1)), append(d.Final.Values, leg(from+1, 0))
		for to := range n {
			d.Matrix.Values = append(d.Matrix.Values, leg(from+1, to+1))
		}
	}
	return nil
}

// addTenths cuts each distance off after one decimal, as the published values of routes with windows do.
func addTenths(d document.Draft, name string, nodes []node, limits document.Limits) error {
	return addLegs(d, name, 10, func(from, to int) int64 {
		x, y := nodes[from].at.X-nodes[to].at.X, nodes[from].at.Y-nodes[to].at.Y
		return int64(min(10*math.Sqrt(float64(x*x)+float64(y*y)), math.MaxInt64/2))
	}, limits)
}

var solomonStart = regexp.MustCompile(`(?i)\A\s*(?:\S[^\r\n]*\s+)?VEHICLES?\s+NUMBER[ \t]+CAPACITY\s+\d`)

// IsSolomon reports whether a text starts as Solomon's and Gehring and Homberger's files do.
func IsSolomon(text string) bool {
	return solomonStart.MatchString(text[:min(len(text), JobShopStart)])
}

// ReadSolomon takes the first line of numbers for the vehicles, and each further one for a node.
func ReadSolomon(d document.Draft, name, text string, limits document.Limits) error {
	var van document.Machine
	var nodes []node
	begun := false
	for number, line := range strings.Split(text, "\n") {
		n := numbersOf{d, fmt.Sprintf("%s, line %d", name, number+1), strings.Fields(line)}
		switch {
		case len(n.fields) == 0 || d.Log.Full():
		case !unicode.IsDigit(rune(n.fields[0][0])) && nodes == nil || !begun:
			begun = begun || strings.EqualFold(n.fields[len(n.fields)-1], "capacity")
		case van.Capacity == nil:
			van.Count, van.Capacity = int(min(n.amount(0).Numerator, document.MostMachines)), n.amount(1)
		default:
			nodes = append(nodes, node{
				id: n.fields[0], at: n.point(1), demand: n.amount(3),
				opens: n.time(4), latestArrival: n.time(5), service: n.time(6),
			})
		}
	}
	if err := cmp.Or(d.Log.Err(), addFleet(d, name, nodes, van, limits)); err != nil {
		return err
	}
	return addTenths(d, name, nodes, limits)
}
