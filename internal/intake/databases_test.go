package intake

import (
	"fmt"
	"strings"
	"testing"

	"github.com/parptm/parptm/internal/testkit"
)

func TestTablesOfADatabaseAreJoinedAsMeant(t *testing.T) {
	const (
		orders   = "order_id,item_id,quantity,due_date\nA,K1,10,0\nB,K2,5,0"
		routings = "item_id,item_name,step_no,capability,minutes_per_unit\n" +
			"K1,Hinge,1,Saw,2\nK1,Hinge,2,Coat,1\nK2,Latch,1,Saw,2\nK2,Latch,2,Coat,1"
		machines    = "machine_id,capability,units_per_hour\nS1,Saw,9\nS2,Saw,9\nC1,Coat,9"
		withColumn  = "item_id,op_seq,machine,minutes_per_unit,%s\nK1,1,S1,2,7\nK1,2,C1,1,7\nK2,1,S2,2,9\nK2,2,C1,1,9"
		twoOnM1     = "id,machine,duration,due\nA,M1,10,0\nB,M1,10,0"
		twoAnywhere = "id,duration,due\nA,10,0\nB,10,0"
		oneJob      = "id,machine,duration,due\nA,M1,600,0"
	)
	for name, c := range map[string]struct {
		tables []string
		want   string
	}{
		"by code, and by what machines can do": {
			[]string{orders, routings, machines}, `=45.|"units_per_hour" looks like a rule`,
		},
		// It starts on a Friday, and the last hour is on Monday.
		"shifts in minutes, on days from 0": {
			[]string{oneJob, "machine,shift_start_min,shift_end_min,work_days\nM1,420,960,0|1|2|3|4"}, "=4800.|from 0",
		},
		"shifts in hours, on days from 1": {
			[]string{oneJob, "machine,shift_start,shift_end,weekdays\nM1,7,16,1-5"}, "=4800.|from 1",
		},
		"shifts in hours alone":       {[]string{oneJob, "machine,shift_start,shift_end\nM1,7,16"}, "=1920."},
		"hours beside a shift's name": {[]string{oneJob, "shift,start_hour,end_hour\nEarly,7,12\nLate,12,16"}, "=1920."},
		"a weekday's number":          {[]string{oneJob, "day_of_week,from,to\n5,07:00,16:00\n1,07:00,16:00"}, "=4800."},
		"holidays by a flag":          {[]string{oneJob, "date,is_holiday\n2027-03-19,True\n2027-03-20,False"}, "=2040."},
		"working days by a flag":      {[]string{oneJob, "date,is_working_day\n2027-03-19,0\n2027-03-20,1"}, "=2040."},
		"a shift that is not worked": {
			[]string{oneJob, "shift,start,end,active\nA,07:00,16:00,yes\nB,14:00,22:00,no"}, "=1920.",
		},
		"a day that is not available": {
			[]string{oneJob, "machine,date,start,end,available\nM1,2027-03-19,06:00,20:00,0\nM1,2027-03-20,06:00,20:00,1"},
			"=2400.",
		},
		"a rate that is ruled out": {
			[]string{orders, "item_id,machine,rate_per_hour,eligible\nK1,M1,9,1\nK1,M2,90,0\nK2,M1,9,1"},
			"error|rules some rows out",
		},
		"a rate for a shift": {[]string{orders, "item_id,rate_per_shift\nK1,9\nK2,9"}, "error|for a shift"},
		"a capacity is no moment": {
			[]string{oneJob, "machine,hours_available\nM1,40\nM2,32"}, `=600.|"hours_available" looks like a rule`,
		},
		"a routing's lot size": {[]string{orders, fmt.Sprintf(withColumn, "lot_size")}, `=45.|"lot_size"`},
		"its labour time":      {[]string{orders, fmt.Sprintf(withColumn, "labor_time_min")}, `=45.|"labor_time_min" looks`},
		"a product's cycle beside it": {
			[]string{orders, fmt.Sprintf(withColumn, "note"), "item_id,cycle_sec\nK1,5\nK2,3"}, `=45.|"cycle_sec" looks`,
		},
		"a rate is no count":    {[]string{twoOnM1, "machine,units_per_hour\nM1,9"}, `=30.|"units_per_hour" looks`},
		"nor are people":        {[]string{twoOnM1, "machine,number_of_operators\nM1,2"}, `=30.|"number_of_operators"`},
		"a bare number":         {[]string{twoOnM1, "machine,number\nM1,2"}, "=20.|number of such machines"},
		"a machine that is off": {[]string{twoAnywhere, "machine,is_active\nM1,True\nM2,False"}, "=30.|out of service"},
		"the last maintenance closes nothing": {
			[]string{twoAnywhere, "machine,last_maintenance_date\nM1,2027-03-19\nM2,2027-03-19"}, "=20.",
		},
		"maintenance starts no machine": {
			[]string{twoOnM1, "machine,name,maintenance_start\nM1,Saw,2027-03-25 08:00"}, `=30.|"maintenance_start"`,
		},
		"a day shift is no unit": {[]string{"id,duration,due,shift\nA,1,0,Day\nB,1,0,Night\nC,1,0,Day"}, `=6.|"shift"`},
		"a rush among types":     {[]string{"id,duration,due,Kind\nA,1,0,Rush\nB,1,0,Stock"}, "some jobs are urgent"},
		"a parent":               {[]string{"id,duration,due,parent_order\nA,1,0,\nB,1,0,A"}, "taken to come first"},
		"machines under an unknown header": {
			[]string{"id,duration,due,Gep\nA,1,0,Gep-1\nB,1,0,Gep-2\nC,1,0,Gep-1"}, `"Gep" could be the machine`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			var files []File
			for i, table := range c.tables {
				files = append(files, File{fmt.Sprint(i, ".csv"), []byte(table)})
			}
			p, err := Read(files, Params{Start: "2027-03-19T00:00"}, DefaultLimits)
			testkit.Contains(t, optimum(t, p, err), strings.Split(c.want, "|")...)
		})
	}
}
