package mapping

import "slices"

// Kind is what a table holds.
type Kind string

// The kinds.
const (
	Jobs         Kind = "jobs"
	JobDetails   Kind = "job details"
	Operations   Kind = "operations"
	Alternatives Kind = "alternatives"
	Links        Kind = "links"
	Products     Kind = "products"
	Machines     Kind = "machines"
	Resources    Kind = "resources"
	SetupGrid    Kind = "setup grid"
	SetupList    Kind = "setup list"
	Shifts       Kind = "shifts"
	Overtime     Kind = "overtime"
	Closures     Kind = "closures"
	Settings     Kind = "settings"
	Ignored      Kind = "ignored"
)

// Kinds lists them.
var Kinds = []Kind{
	Jobs, JobDetails, Operations, Alternatives, Links, Products, Machines, Resources, SetupGrid, SetupList, Shifts,
	Overtime, Closures,
	Settings, Ignored,
}

// Role is what a column holds. docs/reading.md describes each.
type Role string

// The roles.
const (
	ID      Role = "id"
	Family  Role = "family"
	Product Role = "product"

	Due         Role = "due_date"
	DueTime     Role = "due_time"
	Weight      Role = "weight"
	Priority    Role = "priority"
	Release     Role = "release_date"
	Deadline    Role = "hard_deadline"
	LatestStart Role = "latest_start"
	Window      Role = "window"
	StartAt     Role = "start_at"
	After       Role = "after"
	Before      Role = "before"

	Duration     Role = "processing_time"
	Quantity     Role = "quantity"
	Rate         Role = "rate"
	TimePerUnit  Role = "time_per_unit"
	TimePerBatch Role = "time_per_batch"
	BatchSize    Role = "batch_size"
	ExtraTime    Role = "extra_time"
	Setup        Role = "setup_time"
	Cleanup      Role = "cleanup_time"
	Wait         Role = "wait"
	TimeUnit     Role = "unit"
	Measure      Role = "measure"
	Pausable     Role = "pausable"

	Machine    Role = "machine"
	Needs      Role = "needs"
	SetupNeeds Role = "setup_needs"
	Step       Role = "step"
	StepName   Role = "step_name"
	Route      Role = "route"

	Status       Role = "status"
	QuantityDone Role = "quantity_done"
	QuantityLeft Role = "quantity_left"
	Remaining    Role = "remaining"
	StartedAt    Role = "started_at"
	EndedAt      Role = "ended_at"

	X         Role = "x"
	Y         Role = "y"
	Latitude  Role = "latitude"
	Longitude Role = "longitude"
	Load      Role = "load"
	Capacity  Role = "capacity"
	UseCost   Role = "use_cost"

	Resource       Role = "resource"
	Group          Role = "group"
	Count          Role = "count"
	InitialFamily  Role = "initial_family"
	AvailableFrom  Role = "available_from"
	AvailableUntil Role = "available_until"
	Makes          Role = "products"
	Efficiency     Role = "efficiency"

	From      Role = "from"
	To        Role = "to"
	Days      Role = "days"
	Date      Role = "date"
	Hours     Role = "hours"
	Break     Role = "break"
	BreakFrom Role = "break_from"
	BreakTo   Role = "break_to"
	Period    Role = "period"

	Attribute Role = "attribute"
	Ignore    Role = "ignore"
)

var (
	paceRoles = []Role{TimePerBatch, TimePerUnit, Rate}
	workRoles = slices.Concat(
		[]Role{Duration, Setup, Cleanup, Wait, ExtraTime}, paceRoles, []Role{BatchSize, Machine, TimeUnit, SetupNeeds, Needs},
	)
	orderRoles = slices.Concat(
		[]Role{Deadline, LatestStart, StartedAt, EndedAt, StartAt, Release, Window, ID, Family, Due, Weight, Priority},
		[]Role{Remaining, QuantityDone, QuantityLeft}, workRoles,
		[]Role{Quantity, Measure, Pausable, Status, After, Before, Product, DueTime, From, To, Attribute},
	)
	jobRoles      = append(slices.Clone(orderRoles), Route, X, Y, Latitude, Longitude, Load)
	hoursRoles    = []Role{BreakFrom, BreakTo, Break, Hours, From, To, Days}
	calendarRoles = append(slices.Clone(hoursRoles), Date, Machine, Period, Duration)
)

var rolesOf = map[Kind][]Role{
	Jobs:         jobRoles,
	JobDetails:   jobRoles,
	Operations:   append([]Role{Step, StepName}, orderRoles...),
	Alternatives: slices.Concat([]Role{StepName, Machine, Duration, Setup}, paceRoles),
	Links:        {After, Before},
	Products:     slices.Concat([]Role{Product, Family}, workRoles, []Role{Route}),
	Machines: slices.Concat(
		[]Role{Count, Machine, Group, InitialFamily, AvailableUntil, AvailableFrom, Status, Efficiency, Makes, Setup},
		paceRoles[1:], []Role{SetupNeeds, Needs, Capacity, UseCost}, hoursRoles,
	),
	Resources: append([]Role{Count, Resource, Group, Status}, hoursRoles...),
	SetupList: {From, To, Setup, Machine},
	Shifts:    calendarRoles,
	Overtime:  calendarRoles,
	Closures:  calendarRoles,
}

// Roles are those that a kind's columns can have, beside Ignore. Where a header fits two, the earlier takes it.
func (k Kind) Roles() []Role { return rolesOf[k] }

// AllRoles lists them.
func AllRoles() []Role {
	all := []Role{Ignore}
	for _, roles := range rolesOf {
		all = append(all, roles...)
	}
	return slices.Compact(slices.Sorted(slices.Values(all)))
}

// Repeats reports whether several columns of a table may have the role.
func (r Role) Repeats() bool {
	return slices.Contains([]Role{Machine, Needs, SetupNeeds, ExtraTime, After, Attribute, Ignore}, r)
}

// IsMoment reports whether the role's cells are dates, or times from the start.
func (r Role) IsMoment() bool {
	return slices.Contains([]Role{
		Due, Release, Deadline, LatestStart, StartAt, StartedAt, EndedAt, AvailableFrom, AvailableUntil, From, To, Date,
	}, r)
}

// IsSpan reports whether the role's cells are lengths of time.
func (r Role) IsSpan() bool {
	return slices.Contains([]Role{Duration, TimePerUnit, TimePerBatch, ExtraTime, Setup, Cleanup, Wait, Remaining}, r)
}

// Label is a role in a planner's words.
func (r Role) Label() string {
	if label, found := labels[r]; found {
		return label
	}
	return spaces.Replace(string(r))
}

var labels = map[Role]string{
	Duration: "duration", DueTime: "due time of day", TimePerUnit: "time per piece", TimeUnit: "unit of time",
	Measure: "unit of measure", After: "predecessor", Before: "successor", Needs: "tool or person needed",
	SetupNeeds: "tool or person for the setup", Step: "step number", Wait: "wait after it", ExtraTime: "fixed time",
	Makes: "list of products", Period: "kind of period", StartAt: "appointment", StartedAt: "actual start",
	EndedAt: "actual end", Remaining: "time left", Window: "time window", Count: "number of them",
	Resource: "tool or person", Attribute: "carried along", Ignore: "not used",
	UseCost: "cost of use",
}

// What the words of a column may mean.
const (
	Open         = "open"
	Running      = "running"
	Done         = "done"
	Held         = "held"
	Cancelled    = "cancelled"
	InService    = "in service"
	OutOfService = "out of service"
	Closed       = "closed"
)

// The formats of a moment, beside the orders and notations of package cell.
const (
	// DateFormat rules numbers out.
	DateFormat = "date"
	// ClockFormat is a time of day, which may be written 6 or 7.30.
	ClockFormat = "clock"
)

// Units beside those of time.
const (
	// MinutesAndSeconds is for a duration such as 45:30.
	MinutesAndSeconds = "m:ss"
	Percent           = "percent"
	// Distance is the measure of one that states none.
	Distance = "distance"
)

// Skipped is the Period of a row that does not count.
const Skipped = "skipped"
