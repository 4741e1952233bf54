package benchmark

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
)

var (
	keyword     = regexp.MustCompile(`\A\s*[A-Z_]+[ \t]*:`)
	someSection = regexp.MustCompile(`(?m)^[ \t]*(NODE_COORD|EDGE_WEIGHT)_SECTION`)
)

// IsCVRPLIB reports whether a text starts as TSPLIB's and CVRPLIB's files do.
func IsCVRPLIB(text string) bool {
	head := text[:min(len(text), JobShopStart)]
	return keyword.MatchString(head) && someSection.MatchString(head)
}

// cvrplib is a file that is being read.
type cvrplib struct {
	document.Draft
	name    string
	keys    map[string]numbersOf
	nodes   []node
	depots  []string
	weights []int64
}

// ReadCVRPLIB reads one depot's capacitated routes, with windows or without.
func ReadCVRPLIB(d document.Draft, name, text string, limits document.Limits) error {
	f := &cvrplib{Draft: d, name: name, keys: map[string]numbersOf{}}
	section := ""
	for number, line := range strings.Split(text, "\n") {
		key, value, isKey := strings.Cut(line, ":")
		n := numbersOf{d, fmt.Sprintf("%s, line %d", name, number+1), strings.Fields(line)}
		switch key = strings.TrimSpace(key); {
		case key == "" || key == "EOF" || d.Log.Full():
		case strings.HasSuffix(key, "_SECTION"):
			section = key
		case isKey:
			n.fields = strings.Fields(value)
			f.readKey(key, n, limits)
		default:
			f.readEntry(section, n)
		}
	}
	if err := cmp.Or(d.Log.Err(), f.check()); err != nil {
		return err
	}
	if err := addFleet(d, name, f.nodes, f.vehicle(), limits); err != nil {
		return err
	}

	switch {
	case f.word("EDGE_WEIGHT_TYPE") == "EXPLICIT":
		return f.addWeights(limits)
	case f.nodes[0].latestArrival != nil:
		return addTenths(d, name, f.nodes, limits)
	}
	d.LegStep = cmp.Or(d.LegStep, &cell.One)
	return nil
}

func (f *cvrplib) word(key string) string { return strings.Join(f.keys[key].fields, " ") }

func (f *cvrplib) readKey(key string, n numbersOf, limits document.Limits) {
	f.keys[key] = n
	switch key {
	case "NAME":
		f.Name = cmp.Or(f.Name, f.word(key))
	case "DIMENSION":
		count := n.amount(0).Numerator
		if count-1 > int64(limits.Jobs) {
			f.Log.Refuse(limits.TooManyJobs(f.name))
			return
		}
		f.nodes = make([]node, count)
	case "COMMENT", "TYPE", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "CAPACITY",
		"VEHICLES", "DISTANCE", "SERVICE_TIME":
	default:
		f.Log.Failf("%s: %s is a rule that is not modelled", n.place, fault.Quote(key))
	}
}

func (f *cvrplib) readEntry(section string, n numbersOf) {
	switch section {
	case "DEPOT_SECTION":
		f.depots = append(f.depots, n.fields...)
		return
	case "EDGE_WEIGHT_SECTION":
		for at := range n.fields {
			f.weights = append(f.weights, int64(n.amount(at).Float()*weightParts+0.5))
		}
		return
	}
	index, err := strconv.Atoi(n.fields[0])
	if err != nil || index < 1 || index > len(f.nodes) {
		f.Log.Failf("%s: %s is no node from 1 to the DIMENSION of %d", n.place, fault.Quote(n.fields[0]), len(f.nodes))
		return
	}
	switch own := &f.nodes[index-1]; section {
	case "NODE_COORD_SECTION", "DISPLAY_DATA_SECTION":
		own.at = n.point(1)
	case "DEMAND_SECTION":
		own.demand = n.amount(1)
	case "TIME_WINDOW_SECTION":
		own.opens, own.latestArrival = n.time(1), n.time(2)
	case "SERVICE_TIME_SECTION":
		own.service = n.time(1)
	default:
		f.Log.Refuse(invalid("%s: %s is a rule that is not modelled", n.place, fault.Quote(section)))
	}
}

// check also names the customers as the published solutions do, from 1.
func (f *cvrplib) check() error {
	kind, metric := f.word("TYPE"), f.word("EDGE_WEIGHT_TYPE")
	switch {
	case !slices.Contains([]string{"", "CVRP", "DCVRP", "ACVRP", "VRPTW", "CVRPTW", "TSP", "ATSP"}, kind):
		return invalid("%s has the TYPE %s: only CVRP, VRPTW and TSP are modelled", f.name, fault.Quote(kind))
	case metric != "EUC_2D" && metric != "EXPLICIT":
		return invalid("%s has the EDGE_WEIGHT_TYPE %s: use EUC_2D or EXPLICIT", f.name, fault.Quote(metric))
	case f.depots != nil && !slices.Equal(f.depots, []string{"1", "-1"}) && !slices.Equal(f.depots, []string{"1"}):
		return invalid("%s must have one depot, which is node 1", f.name)
	case len(f.nodes) < 2:
		return invalid("%s needs a DIMENSION of at least 2", f.name)
	}
	for at := range f.nodes {
		own := &f.nodes[at]
		own.id = strconv.Itoa(at)
		if f.word("SERVICE_TIME") != "" {
			own.service = cmp.Or(own.service, f.keys["SERVICE_TIME"].time(0))
		}
		lacksWindow := (own.opens == nil) != (f.nodes[0].opens == nil) || own.opens == nil && strings.HasSuffix(kind, "TW")
		if own.at == nil && metric == "EUC_2D" || own.demand == nil && f.word("CAPACITY") != "" || lacksWindow {
			return invalid("%s lacks the coordinates, the demand or the window of node %d: is it cut short?", f.name, at+1)
		}
	}
	return nil
}

// vehicle stands for as many as the file allows. Without a limit it has some more than the loads fill.
func (f *cvrplib) vehicle() (van document.Machine) {
	if f.word("DISTANCE") != "" {
		van.AvailableUntil = &document.Moment{Ratio: *f.keys["DISTANCE"].time(0)}
	}
	if f.word("CAPACITY") == "" {
		return van
	}
	van.Capacity = f.keys["CAPACITY"].amount(0)
	var loads float64
	for _, own := range f.nodes[1:] {
		loads += own.demand.Float()
	}
	count := math.Ceil(1.1*loads/max(van.Capacity.Float(), 1e-9)) + 3
	switch {
	case f.word("VEHICLES") != "":
		count = f.keys["VEHICLES"].amount(0).Float()
	case van.AvailableUntil != nil || f.nodes[0].opens != nil:
		count = float64(len(f.nodes) - 1)
	}
	van.Count = int(min(count, document.MostMachines))
	return van
}

// weightParts keeps four decimals of an explicit distance.
const weightParts = 10_000

func (f *cvrplib) addWeights(limits document.Limits) error {
	n, format := len(f.nodes), f.word("EDGE_WEIGHT_FORMAT")
	layouts := map[string]struct {
		count int
		// index takes a row that is below the column, unless the matrix is full.
		index func(row, column int) int
	}{
		"FULL_MATRIX":    {n * n, func(row, column int) int { return row*n + column }},
		"LOWER_ROW":      {n * (n - 1) / 2, func(row, column int) int { return row*(row-1)/2 + column }},
		"LOWER_DIAG_ROW": {n * (n + 1) / 2, func(row, column int) int { return row*(row+1)/2 + column }},
		"UPPER_ROW":      {n * (n - 1) / 2, func(row, column int) int { return column*(2*n-column-1)/2 + row - column - 1 }},
	}
	layout, known := layouts[format]
	switch {
	case !known:
		return invalid("%s has the EDGE_WEIGHT_FORMAT %s: use one of %s", f.name, fault.Quote(format),
			slices.Sorted(maps.Keys(layouts)))
	case len(f.weights) != layout.count:
		return invalid("%s has %d edge weights, where %d nodes need %d", f.name, len(f.weights), n, layout.count)
	}
	err := addLegs(f.Draft, f.name, weightParts, func(from, to int) int64 {
		switch {
		case from == to:
			return 0
		case format == "FULL_MATRIX":
			return f.weights[layout.index(from, to)]
		}
		return f.weights[layout.index(max(from, to), min(from, to))]
	}, limits)
	if err == nil {
		f.Matrix, f.Initial, f.Final = f.Matrix.Reduced(), f.Initial.Reduced(), f.Final.Reduced()
	}
	return err
}
