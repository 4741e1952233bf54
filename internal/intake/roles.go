package intake

import (
	"slices"
	"strings"
)

// role is what a column holds, by its name in the columns parameter.
type role string

const (
	idRole            role = "id"
	familyRole        role = "family"
	productRole       role = "product"
	processingRole    role = "processing_time"
	dueRole           role = "due_date"
	dueTimeRole       role = "due_time"
	weightRole        role = "weight"
	releaseRole       role = "release_date"
	deadlineRole      role = "hard_deadline"
	machineRole       role = "machine"
	quantityRole      role = "quantity"
	rateRole          role = "rate"
	pieceTimeRole     role = "time_per_unit"
	unitRole          role = "unit"
	pausableRole      role = "pausable"
	xRole             role = "x"
	yRole             role = "y"
	latitudeRole      role = "latitude"
	longitudeRole     role = "longitude"
	fromRole          role = "from"
	toRole            role = "to"
	setupRole         role = "setup_time"
	initialFamilyRole role = "initial_family"
	availableRole     role = "available_from"
	productsRole      role = "products"
	daysRole          role = "days"
	dateRole          role = "date"
	ignoreRole        role = "ignore"
)

// rolesOf lists each kind's roles. Where a header fits two, the earlier takes it.
var rolesOf = map[kind][]role{
	jobsKind: {
		deadlineRole,
		releaseRole,
		idRole,
		familyRole,
		processingRole,
		dueRole,
		weightRole,
		setupRole,
		pieceTimeRole,
		rateRole,
		quantityRole,
		machineRole,
		unitRole,
		pausableRole,
		xRole,
		yRole,
		latitudeRole,
		longitudeRole,
		productRole,
		dueTimeRole,
	},
	listKind:     {fromRole, toRole, setupRole, machineRole},
	machinesKind: {machineRole, initialFamilyRole, availableRole, productsRole, rateRole, pieceTimeRole},
	productsKind: {productRole, familyRole, machineRole, pieceTimeRole, rateRole},
	shiftsKind:   {fromRole, toRole, daysRole, dateRole, machineRole},
	closuresKind: {fromRole, toRole, dateRole, machineRole},
}

// sign says how a role's column is known.
type sign struct {
	// names are whole headers without their spaces, the likeliest first.
	names string
	// phrases fit a header that has all of one's words, which + joins and / varies. A * stands
	// for the rest of a compound, or of a header in a script without spaces.
	phrases string
	// vetoes are words that make a header something else, unless it is one of the names.
	vetoes string
	// holds judges the column. A header that is one of the trusted names needs no such proof.
	holds   func(contents) bool
	trusted bool
}

const (
	machineWords = "machine/line/resource/workcenter/workcentre/workstation/equipment/vehicle/truck/press/oven/" +
		"reactor/booth/station/runway/" +
		"maschine/linie/anlage/máquina/maquina/línea/linea/ligne"
	setupWords = "setup/changeover/cleaning/switch/transition"
	lateWords  = "tardiness/tardy/late/lateness/delay/overdue"
	pastWords  = "actual real status flag "
)

var signs = map[role]sign{
	idRole: {
		names: `id jobid job orderid order workorder productionorder wo po mo stopid stop taskid task lot batch ` +
			`jobname ordername stopname
			taskname auftrag auftragsnummer auftragsnr salesorder delivery visit node location site reference ref name
			no nr number code customer client address`,
		phrases: "job/order/task/lot/batch/stop/wo/po/mo+id/no/nr/num/number/index/idx/key/code/name/ref " +
			"prod/production/work/shop/manufacturing/sales/process/customer+order pedido orden ordem commande ordine " +
			"tarea trabajo zlecenie *auftrag* *订单* *工单* *注文* *オーダー* *주문* заказ",
		vetoes:  "date qty quantity type status priority time value customer",
		holds:   contents.isName,
		trusted: true,
	},
	familyRole: {
		names: `family setupfamily productfamily setupgroup setupclass changeovergroup productgroup product producttype
			sku item article material colour color group type category recipe grade part produkt artikel familie farbe`,
		phrases: "family familia famille " + setupWords +
			"/product/item/part/job+group/class/type/category colour color flavour flavor mould mold die tool " +
			"product/item/part/sku/material+name/id/code/no/number sku producto produto produit *品种* *产品* *製品* *品番* *제품*",
		vetoes:  "qty quantity time date price cost weight current initial previous ready",
		holds:   contents.isName,
		trusted: true,
	},
	productRole: {
		names:   "sku product item article part material model produkt artikel recipe grade code id name family",
		phrases: "sku product/item/part/material/article+name/id/code/no/number producto produto produit",
		vetoes:  "qty quantity time date price cost weight family group type", holds: contents.isName,
	},
	processingRole: {
		names: `processingtime processtime proctime processing duration processingduration runtime run productiontime ` +
			`servicetime serviceduration
			service machinetime worktime jobtime jobduration tasktime operationtime stoptime dwelltime unloadingtime
			timeonsite dauer
			bearbeitungszeit laufzeit p pj pi pt time`,
		phrases: "duration dur runtime processing proc " +
			"process/production/prod/run/running/service/machining/machine/work/execution/exec/burst/operation/required/" +
			"estimated/est/standard/std/total/print/job/task+time " +
			"process/production/prod/run/machine/work/required/estimated/est/standard/std/total/labor/labour+@ " +
			"duración duracion duração duracao durée duree durata " +
			"tiempo/tempo/temps+proceso/procesamiento/processamento/traitement/producción/produccion " +
			"*dauer *bearbeitung* *加工时间* *加工時間* *処理時間* *作業時間* *工时* *작업시간* длительность",
		vetoes: pastWords + strings.ReplaceAll(
			setupWords,
			"/",
			" ",
		) + " start end finish due travel wait waiting lead cost rate down downtime idle date remaining unit cycle",
		holds:   contents.isDuration,
		trusted: true,
	},
	dueRole: {
		names: `duedate due duedatetime deadline dueby dueat dueon duein datedue deliverydate deliverby deliverytime ` +
			`deliverydeadline duetime
			requireddate requiredby needby needbydate neededby promiseddate promisedate promised shipdate shipby
			finishby latest latestfinish
			latestcompletion latestarrival targetdate liefertermin termin fällig fälligkeit d dj di dd`,
		phrases: "due duedate deadline " +
			"delivery/deliver/ship/shipping/shipment/dispatch/promise/promised/required/requested/need/needed/target/" +
			"commit/committed+date/by/on/for/at/day/@ " +
			"window/tw+end/close/to latest entrega vencimiento prazo échéance echeance livraison scadenza consegna " +
			"*termin *lieferdatum *交期* *交货* *納期* *납기* срок",
		vetoes:  pastWords + "hard penalty cost weight start earliest release missed met amount",
		holds:   contents.isMoment,
		trusted: true,
	},
	dueTimeRole: {names: "duetime deliverytime", holds: contents.isClock},
	weightRole: {
		names: `weight tardinessweight priorityweight penaltyweight penalty tardinesspenalty latepenalty ` +
			`latenesspenalty tardinesscost latecost
			latenesscost delaycost importance gewichtung w wj wi`,
		phrases: lateWords + "+cost/weight/penalty/fee/fine/charge/rate/factor penalty importance " +
			"job/order/priority/customer+weight weighting " +
			"penalización penalizacion penalidad penalidade pénalité penalite multa *strafkosten *权重* *重み* *가중치* штраф",
		vetoes:  pastWords + "earliness early total weighted setup net gross rejection",
		holds:   contents.isNumber,
		trusted: true,
	},
	releaseRole: {
		names: "r rj ri available availability opens",
		phrases: "release released ready notbefore not+before earliest arrival arrive " +
			"available/availability+from/date/time/at/on " +
			"window/tw+start/open/from material+date liberación liberacion liberação disponible llegada chegada " +
			"*freigabe* *frühest* *释放* *到达*",
		vetoes: pastWords + "stock qty quantity latest due finish end hours capacity by estimated",
		holds:  contents.isMoment,
	},
	deadlineRole: {
		phrases: "hard/strict/firm/absolute/final+deadline/due must+finish/end/complete/ship drop+dead cutoff cut+off " +
			"expiry expiration",
		holds: contents.isMoment,
	},
	machineRole: {
		names:   "workcenter workcentre workcenterid",
		phrases: machineWords + " work+center/centre *设备* *机器* *設備* *機械* *설비*",
		vetoes: "time hour total item order cost rate speed capacity status amount value price utilization utilisation " +
			"load efficiency availability " +
			"count product text description type required",
		holds: contents.isName,
	},
	quantityRole: {
		names: "units pieces pcs count size kg tons tonnes litres liters",
		phrases: "quantity qty qnty demand volume amount menge anzahl stückzahl cantidad quantidade quantité quantite " +
			"quantità " +
			"batch/lot/order/run+size number/no/num+unit/piece/part/item *数量* *수량* количество",
		vetoes: pastWords + "stock available inventory price cost total produced completed done scrap min max unit hand paid",
		holds:  contents.isNumber,
	},
	rateRole: {
		phrases: "rate speed throughput output productivity leistung geschwindigkeit velocidad velocidade cadence " +
			"vitesse *速度*",
		vetoes: "cost price scrap defect failure yield labor labour wage tax discount utilization error energy power reject",
		holds:  contents.isNumber,
	},
	pieceTimeRole: {
		phrases: "cycle takt unit/piece+time taktzeit zykluszeit stückzeit",
		vetoes:  "cost price penalty count", holds: contents.isDuration,
	},
	unitRole: {phrases: "unit uom measure einheit", holds: contents.isUnit},
	pausableRole: {
		phrases: "pausable interruptible splittable preemptive preemptable can/may+pause/split",
		holds:   contents.isFlag,
	},
	xRole:         {names: "x xcoord coordx xcoordinate xpos posx locationx easting", holds: contents.isNumber},
	yRole:         {names: "y ycoord coordy ycoordinate ypos posy locationy northing", holds: contents.isNumber},
	latitudeRole:  {phrases: "latitude lat latitud breitengrad", holds: contents.isNumber},
	longitudeRole: {phrases: "longitude lon lng long longitud längengrad", holds: contents.isNumber},
	fromRole: {
		names: "from previous prev predecessor origin source before preceding von",
		phrases: "from previous prev predecessor origin source before preceding von de desde start begin beginn begins " +
			"open opens current",
		trusted: true,
	},
	toRole: {
		names: "to next successor destination dest target after following nach",
		phrases: "to next successor destination dest target after following nach bis a hasta para end ende until till " +
			"finish close closes",
		trusted: true,
	},
	setupRole: {
		names:   "setuptime setup changeovertime changeover setupduration rüstzeit",
		phrases: setupWords + " set+up change+over *rüst* preparación preparacion *换型* *段取*",
		vetoes:  pastWords + "cost family group class type id count start end", holds: contents.isDuration, trusted: true,
	},
	initialFamilyRole: {
		phrases: "initial/current/last/starting/previous/loaded+family/product/setup/colour/color/state/sku/material/" +
			"recipe/grade set+up+for",
		vetoes: "time",
		holds:  contents.isName,
	},
	availableRole: {
		phrases: "available/free/ready+from/at/date/time/since start starts",
		names:   "available",
		vetoes:  "hours capacity shift estimated",
		holds:   contents.isMoment,
	},
	productsRole: {
		phrases: "product family sku item capability capable compatible can+make/run/produce makes",
		vetoes:  "initial current last rate",
		holds:   contents.isName,
	},
	daysRole: {phrases: "day weekday dow tag wochentag tage día dia jour"},
	dateRole: {phrases: "date day holiday datum fecha feiertag", holds: contents.isDate},
}

// In a list of setups, any word for a time will do.
var listTimeSign = sign{
	names: `setuptime setup changeovertime changeover traveltime travel drivetime drivingtime transittime ` +
		`cleaningtime setupduration
		duration time rüstzeit dauer value`,
	phrases: signs[setupRole].phrases + " time duration",
	vetoes:  "cost",
	holds:   contents.isDuration,
	trusted: true,
}

// Ranks from phraseRank on are those of phrases.
const phraseRank = 1000

const noFit = -1

// rank is how well the heading fits a role in a kind of table: lower is better.
func (h heading) rank(r role, in kind) int {
	s := signs[r]
	if r == setupRole && in == listKind {
		s = listTimeSign
	}
	rank := h.rankByUnit(r, in)
	if rank == 0 {
		rank = h.rankByWords(r, s)
	}
	proved := s.holds == nil || s.holds(h.contents) || h.contents.filled == 0
	if !proved && (!s.trusted || rank >= phraseRank) {
		return noFit
	}
	return rank
}

// rankByUnit returns 0 where the header's unit leaves it to the words.
func (h heading) rankByUnit(r role, in kind) int {
	money := h.hasWord("cost", "price", "penalty", "wage", "fee", "revenue", "profit", "energy", "power", "kwh")
	switch r {
	case rateRole:
		if h.per != 0 && !money && !h.hasWord("hour", "shift", "tardiness", "late", "weight", "time") {
			return 1
		}
		if h.perPiece {
			return noFit
		}
	case pieceTimeRole:
		if h.perPiece && !money && (h.unit != 0 || h.hasWord("time", "duration")) {
			return 1
		}
	case quantityRole:
		if h.per != 0 || h.perPiece {
			return noFit
		}
		if h.counts &&
			(len(h.words) == 0 || h.hasWord("run", "lot", "batch", "size", "order", "ordered", "production", "planned",
				"required")) {
			return 2 * phraseRank
		}
	case weightRole:
		if h.counts && !h.hasWord("penalty", "tardiness", "late") {
			return noFit
		}
	case processingRole, setupRole, dueRole, releaseRole, deadlineRole, idRole, familyRole:
		if h.counts || h.perPiece || h.per != 0 {
			return noFit
		}
		if len(h.words) == 0 && h.unit != 0 && (r == processingRole || r == setupRole && in == listKind) ||
			h.Text == "#" && r == idRole {
			return phraseRank - 1
		}
	case daysRole, dateRole:
		if len(h.words) == 0 && h.unit == day {
			return 1
		}
	}
	return 0
}

func (h heading) rankByWords(r role, s sign) int {
	if len(h.words) == 0 {
		return noFit
	}
	for _, key := range h.keys(r) {
		if at := indexOfField(s.names, key); at >= 0 {
			return at
		}
	}
	if h.hasWord(strings.Fields(s.vetoes)...) {
		return noFit
	}
	for at, phrase := range strings.Fields(s.phrases) {
		if h.says(phrase) {
			// The header with the fewest other words fits best.
			return phraseRank + 10*at + min(len(h.words), 9)
		}
	}
	return noFit
}

// keys are the forms in which a header may be one of a role's names.
func (h heading) keys(r role) []string {
	keys, last := []string{h.squeezed()}, len(h.words)-1
	switch {
	case r == fromRole || r == toRole:
		return append(keys, h.words[0], h.words[last])
	case r == idRole || r == familyRole || r == productRole:
		if slices.Contains(strings.Fields("no nr num number id code name ref"), h.words[last]) {
			return append(keys, strings.Join(h.words[:last], ""))
		}
	case slices.Contains(strings.Fields("est estimated planned total job order requested customer"), h.words[0]):
		return append(keys, strings.Join(h.words[1:], ""))
	}
	return keys
}

func indexOfField(text, field string) int { return slices.Index(strings.Fields(text), field) }

// says reports whether the header has a phrase. The word @ stands for a unit of time.
func (h heading) says(phrase string) bool {
	for part := range strings.SplitSeq(phrase, "+") {
		choices := strings.Split(part, "/")
		inCompound := part[0] == '*' && strings.Contains(h.squeezed(), strings.Trim(part, "*"))
		if !inCompound && !h.hasWord(choices...) && (h.unit == 0 || !slices.Contains(choices, "@")) {
			return false
		}
	}
	return true
}
