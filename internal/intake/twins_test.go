package intake

import "testing"

// In each case, A has the steps 90 on X and 10 on Y, and B 30 on X and 40 on Y. Both are due at 70, so B first costs
// 60.
func TestOperationsInAnyLayoutAndLanguage(t *testing.T) {
	rows := "\nA,10,X,90,70\nB,10,X,30,70\nA,20,Y,10,70\nB,20,Y,40,70\n"
	layouts := map[string]layout{
		"a route":    {jobs: "Job,Route,Due\nA,X (90) > Y (10),70\nB,X (30) > Y (40),70"},
		"processes":  {jobs: "Style,Cutting,Sewing,Due\nA,90,10,70\nB,30,40,70"},
		"numbered":   {jobs: "Job,Machine 1,Time 1,Machine 2,Time 2,Due\nA,X,90,Y,10,70\nB,X,30,Y,40,70"},
		"ids once":   {jobs: "Order,Op,Machine,Duration,Due\nA,1,X,90,70\n,2,Y,10,\nB,1,X,30,70\n,2,Y,40,"},
		"unnumbered": {jobs: "Order,Due\nA,70\nB,70", setups: "Order,Machine,Duration\nA,X,90\nA,Y,10\nB,X,30\nB,Y,40"},
		"routings": {
			jobs:   "WO,Part No,Qty,Need by\nA,P1,100,70\nB,P2,50,70",
			setups: "Part No,Seq,Workcenter,Run min/100 pcs\nP1,2,Y,10\nP1,1,X,90\nP2,1,X,60\nP2,2,Y,80",
		},
		"machines in a table of their own": {
			jobs:   "job_id,op_id,op_seq,due\nA,a1,1,70\nA,a2,2,70\nB,b1,1,70\nB,b2,2,70",
			setups: "op_id,machine_id,process_time\na1,X,90\na1,Y,900\na2,Y,10\nb1,X,30\nb2,X,400\nb2,Y,40",
		},
		"bare numbers": {jobs: "Job/Operation,1,2,Due\n1,90,10,70\n2,30,40,70"},
		"answered": {
			jobs:   "Job,Alpha,Beta,Due\nA,90,10,70\nB,30,40,70",
			params: Params{Answers: "stages:jobs.csv=steps"},
		},
	}
	for _, header := range []string{
		"Work order,Oper. no.,Resource,Run time (min),Due date", "Auftrag,Arbeitsgang,Maschine,Dauer,Liefertermin",
		"Pedido,Operación,Máquina,Duración,Fecha de entrega", "Commande,Étape,Poste,Durée,Échéance",
		"Ordem,Operação,Máquina,Tempo de processamento,Prazo", "Commessa,Fase,Macchina,Durata,Scadenza",
		"Order,Bewerking,Machine,Duur,Leverdatum", "Zlecenie,Operacja,Maszyna,Czas trwania,Termin",
		"Sipariş,Operasyon,Makine,İşlem süresi,Teslim tarihi", "Pesanan,Operasi,Mesin,Waktu proses,Batas waktu",
		"订单号,工序,设备,加工时间,交货期", "注文番号,工程,設備,加工時間,納期", "주문번호,공정,설비,가공시간,납기",
	} {
		layouts[header] = layout{jobs: header + rows}
	}
	for name, c := range layouts {
		c.want = "=60."
		layouts[name] = c
	}
	check(t, layouts)
}

func TestRulesAreKeptOrToldOf(t *testing.T) {
	const lines = "Job,Machine,Duration,Due"
	monday := Params{Start: "2027-03-15T06:00"}
	check(t, map[string]layout{
		"depends on":     {jobs: "Task,Duration,Due,Depends on\nA,90,60,\nB,30,20,A", want: "=130."},
		"one jig":        {jobs: lines + ",Fixture\nA,X,90,60,J1\nB,Y,30,20,J1", want: "=70.|one of each"},
		"needs an order": {jobs: lines + ",Requires\nA,X,90,60,\nB,Y,30,20,A", want: "=130."},
		"two alike": {
			jobs: lines + "\nA,Mill,90,60\nB,Mill,30,20", setups: "Work center,Number of machines\nMill,2", want: "=40.",
		},
		"one is down":    {jobs: twoJobs, setups: "Machine,State\nX,OK\nY,Breakdown", want: "=70.|out of service"},
		"shipped":        {jobs: "id,duration,due,status\nA,90,60,Shipped\nB,30,20,Open", want: `=10.|done|"A"`},
		"words of rank":  {jobs: "id,duration,due,priority\nA,90,60,Urgent\nB,30,20,Low", want: "=340.|weights"},
		"tonnes":         {jobs: "id,Quantity (t),Rate (kg/h),due\nA,3,2000,60\nB,1,2000,20", want: "=70."},
		"a price":        {jobs: "id,Quantity,Rate (EUR/h),due\nA,3,20,60", want: "error|price"},
		"a longest wait": {jobs: "id,duration,due,Max wait (h)\nA,90,60,2\nB,30,20,1", want: "=70.|not modelled"},
		"a lookalike":    {jobs: lines + "\nA,L1,9,6\nB,L01,3,2\nC,L2,1,1", want: `error|"L01"`},
		"a year of none": {jobs: "id,duration,due\nA,9,2027-03-16\nB,3,1900-01-01", params: monday, want: "error|1900"},
		"periods": {
			jobs: twoJobs, setups: "Machine,From,To\nX,2027-03-15 06:00,2027-03-15 07:00", params: monday,
			want: "working time or downtime",
		},
		"no machines": {
			jobs: "Job,Op,Shed,Duration\nA,1,North,5\nA,2,South,5\nB,1,North,5", want: `error|machine|"Shed"`,
		},
		"XML": {jobs: `<?xml version="1.0"?><jobs><job id="A"/></jobs>`, want: "error|XML"},
		"three rows of labels": {
			jobs: twoJobs, setups: ",,1,2\n,,Axle,Bolt\n,,A,B\nAxle,A,0,50\nBolt,B,7,0", want: "=77.",
		},
		"an extra origin in JSON": {
			jobs: `{"jobs": [{"id": "A", "processing_time": 90, "due_date": 60}, {"id": "B", "processing_time": 30,
				"due_date": 20}], "family_setups": [{"from": "Yard", "to": "A", "time": 1}, {"from": "Yard", "to": "B", "time": 5},
				{"from": "A", "to": "B", "time": 50}, {"from": "B", "to": "A", "time": 7}]}`,
			want: `"Yard"`,
		},
		"travel in a file of its own": {
			jobs: twoJobs, want: `=87.|"Yard"`,
			setups: `[{"from": "Yard", "to": "A", "minutes": 1}, {"from": "Yard", "to": "B", "minutes": 5},
				{"from": "A", "to": "B", "minutes": 50}, {"from": "B", "to": "A", "minutes": 7}]`,
		},
	})
}
