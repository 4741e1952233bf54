package report

import (
	"io"
	"time"
)

const fleetInstructions = `
	How to fill this in
	Replace the example rows with your own. Delete any column that you do not use.
	Stops has one row for each, and one called Depot, where the vehicles start and end.
	Demand counts against a vehicle's capacity. Opens and Closes are the earliest and the latest arrival.
	Further columns, such as the address, are printed on the drivers' sheets.
	Vehicles has one row for each kind. Fixed cost is paid for each that is used, and counts as minutes of driving.
	Legs are straight lines at the speed in km/h. For real roads, add a sheet of travel times between all stops.
	With hard windows a late arrival breaks a rule. Without them it costs as much as a minute of driving.
	parptm check, and the page, show how this workbook is read before anything is solved.`

var deliveries = []templateSheet{
	{"Stops", []Kind{Text, Text, Number, Number, Number, Number, Text, Text}, `
		Stop|Address|Latitude|Longitude|Demand|Service time (min)|Opens|Closes
		Depot|Example yard 1|52.5|13.4||||
		Example 1|Example street 12|52.53|13.33|6|10|08:00|10:00
		Example 2|Example lane 3|52.55|13.36|4|5|09:00|12:00
		Example 3|Example square 8|52.47|13.45|7|15|08:00|16:00
		Example 4|Example road 41|52.46|13.39|5|10|10:00|11:00
		Example 5|Example way 27|52.52|13.47|3|5||`},
	{"Vehicles", []Kind{Text, Number, Number, Text, Text, Number}, `
		Vehicle|Count|Capacity|From|To|Fixed cost
		Example van|2|15|08:00|16:00|30`},
	{"Settings", []Kind{Text, Text}, `
		Setting|Value
		Start|today at 06:00
		Speed|30
		Return to depot|yes
		Setup weight|1
		Pausable|no
		Hard windows|yes`},
}

// FleetTemplate is Template for vehicles and their stops.
func FleetTemplate(w io.Writer, today time.Time) error {
	return workbookTemplate{instructions: fleetInstructions, sheets: deliveries}.write(w, today)
}
