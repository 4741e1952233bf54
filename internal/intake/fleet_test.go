package intake

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/parptm/parptm/internal/report"
	"github.com/parptm/parptm/internal/testkit"
)

// The stops lie on a line from the depot, at 10 and at 20. One van drives 40, and two drive 60.
const (
	stopsOnALine = "Depot,0,0,\nA,10,0,6\nB,20,0,5"
	oneVanEach   = "Vehicle,Capacity\nV1,10\nV2,10"
)

func TestADispatchersFilesAreReadAsMeant(t *testing.T) {
	const stops, morning = "Stop,X,Y,Demand\n" + stopsOnALine, "2027-03-15T08:00"
	const windows = "Stop,X,Y,Service time,%s\nDepot,0,0,,,\nA,10,0,5,08:30,09:00\nB,20,0,5,08:00,08:15"
	const globe = "Stop,%s,Demand,Service time\nDepot,%s,,\nA,%s,3,1"
	at := Params{Start: morning, Speed: "60"}
	cases := map[string]layout{
		"capacity":     {jobs: stops, setups: oneVanEach, want: "=60.|returns to the depot"},
		"one is large": {jobs: stops, setups: "Van,Payload\nV1,11\nV2,10", want: "=40."},
		"a count":      {jobs: stops, setups: "Truck type,Count,Max load,Fixed cost\nV,2,10,7.5", want: "=75."},
		"tonnes": {
			jobs: "Stop,X,Y,Weight (kg)\n" + stopsOnALine, setups: "Vehicle,Capacity (t)\nV1,0.01\nV2,0.01",
			want: "=60.",
		},
		"pallets": {
			jobs:   "Stop,X,Y,Pallets,Volume\nDepot,0,0,,\nA,10,0,6,1\nB,20,0,5,1",
			setups: "Vehicle,Capacity (pallets)\nV1,10\nV2,10", want: `=60.|"Volume"`,
		},
		"a bare weight": {jobs: "Stop,X,Y,Weight\n" + stopsOnALine, setups: oneVanEach, want: "=60.|taken as the load"},
		"no return":     {jobs: stops, setups: oneVanEach, params: Params{ReturnToDepot: new(false)}, want: "=30."},
		"any route": {
			jobs:   "Stop,X,Y\nDepot,0,0\nA,10,0\nB,20,0",
			params: Params{ReturnToDepot: new(true), SetupWeight: "1"}, want: "=40.",
		},
		"too heavy":  {jobs: stops, setups: "Vehicle,Capacity\nV1,5", want: `error|no vehicle can carry the stop "A"`},
		"no depot":   {jobs: "Stop,X,Y,Demand\nA,10,0,6\nB,20,0,5", setups: oneVanEach, want: "error|no row called depot"},
		"cost by km": {jobs: stops, setups: "Vehicle,Capacity,Cost per km\nV1,11,2", want: `=40.|"Cost per km"`},
		"bad degrees": {
			jobs:   fmt.Sprintf(globe, "Latitude,Longitude", "52.5,13.4", "north,east"),
			params: at, want: `error|"A"`,
		},
		"bad cell":     {jobs: fmt.Sprintf(globe, "Coordinates", "tbd", "by the church"), params: at, want: `error|"A"`},
		"half a place": {jobs: fmt.Sprintf(globe, "Latitude", "52.5", "52.6"), params: at, want: "error|longitude"},
		"osrm": {
			jobs:   "Stop,Service time\nA,1\nDepot,\nB,1",
			setups: `{"code": "Ok", "durations": [[0, 120.2, 60], [180, 0, 6000], [6000, 240, 0]], "sources": []}`,
			params: Params{ReturnToDepot: new(true), SetupWeight: "1"}, want: "=8.",
		},
		"osrm failed": {jobs: stops, setups: `{"code": "TooBig", "message": "Too many"}`, want: "error|OSRM|Too many"},
	}
	for _, header := range []string{"Opens,Closes", "Arrive after,Arrive before", "Window start,Window end"} {
		cases[header] = layout{
			jobs: fmt.Sprintf(windows, header), setups: "Van,From,To,Fixed cost\nV,08:00,16:00,0",
			params: Params{Start: morning},
			want:   "=45.",
		}
	}
	// A tenth of a degree to the north is 11.12 km.
	for header, cells := range map[string][2]string{
		"Lat,Lng":            {"52.5,-13.4", "52.6,-13.4"},
		"Latitude,Longitude": {"52.5 N,13.4 W", `"52°36'N","13°24'W"`},
		"GPS":                {`"52.5, -13.4"`, `"52,6; -13,4"`},
		"Location":           {`"52.5 N, 13.4 W"`, `"(52.6, -13.4)"`},
		`"Lat, Lon"`:         {`"52.5,-13.4"`, "52.6 -13.4"},
	} {
		cases[header] = layout{
			jobs: fmt.Sprintf(globe, header, cells[0], cells[1]), setups: oneVanEach, params: at, want: "=22.233333.",
		}
	}
	check(t, cases)
}

func TestRoutingBenchmarksHaveTheirOwnRounding(t *testing.T) {
	const head = "NAME : tiny\nTYPE : CVRP\nDIMENSION : 3\nCAPACITY : 10\n"
	const places = "EDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 2 2\n3 -1 1\n"
	const demands = "DEMAND_SECTION\n1 0\n2 6\n3 5\nDEPOT_SECTION\n1\n-1\nEOF\n"
	check(t, map[string]layout{
		"cvrplib":   {jobs: head + places + demands, want: "=8."},
		"cut short": {jobs: head + places, want: "error|node 1"},
		"backhauls": {jobs: head + places + "BACKHAUL_SECTION\n1 0\n" + demands, want: "error|BACKHAUL_SECTION"},
		"explicit": {
			jobs: head + "EDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : LOWER_ROW\nEDGE_WEIGHT_SECTION\n4\n7 1\n" + demands,
			want: "=22.",
		},
		"solomon": {
			jobs: "T1\n\nVEHICLE\nNUMBER     CAPACITY\n  2   10\n\nCUSTOMER\n" +
				"CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME\n\n" +
				" 0 0 0 0 0 100 0\n 1 2 2 1 0 3 9\n 2 -1 1 1 0 2 9\n",
			want: "=8.4.",
		},
	})
}

func TestManyStopsNeedNoMatrixAndKeepTheirLegs(t *testing.T) {
	text := "Stop,Latitude,Longitude,Demand,Service time\nDepot,52.5,13.4,,\n"
	for stop := range 1100 {
		text += fmt.Sprintf("S%d,52.%03d,13.%03d,1,2\n", stop, stop%997, stop*7%991)
	}
	vans := File{Name: "vans.csv", Data: []byte("Van,Count,Capacity\nV,12,100")}
	seen := Look([]File{{Data: []byte(text)}, vans}, Params{Speed: "40"}, DefaultLimits)
	testkit.Check(t, seen.Err)
	testkit.Equal(t, "the rows of the matrix", len(seen.Problem.Setups.Matrix), 0)

	tabled, err := Read([]File{{Data: []byte(text)}}, Params{Speed: "40"}, DefaultLimits)
	testkit.Check(t, err)
	testkit.Equal(t, "a leg", seen.Problem.Exact().Setup(3, 900), tabled.Setups.Matrix[3][900])
	again, err := Read([]File{{Data: seen.Stored().JSON}}, Params{}, DefaultLimits)
	testkit.Check(t, err)
	testkit.Equal(t, "the document's fingerprint", again.Fingerprint(), seen.Problem.Fingerprint())
}

func TestTheFleetTemplateLeavesOnlyItsExamplesOpen(t *testing.T) {
	var template bytes.Buffer
	testkit.Check(t, report.FleetTemplate(&template, time.Now()))
	p, err := Read([]File{{Data: template.Bytes()}}, Params{}, DefaultLimits)
	testkit.Check(t, err)
	for _, n := range p.Notices {
		testkit.Equal(t, "whether this stands: "+n.Message, n.Open(),
			strings.Contains(n.Message, "like examples") || strings.Contains(n.Message, "like an example"))
	}
	van, stop := p.Vehicle(1), p.Jobs[0]
	testkit.Equal(t, "the van and the stop",
		fmt.Sprint(p.Time(*van.Until), " ", *van.Capacity, " ", p.Objective(van.UseCost),
			" ", stop.Load, " ", p.Time(*stop.Deadline)), "600 15 30 6 250")
}
