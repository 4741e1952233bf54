package notice

// Code is the kind of a notice. Programs rely on it, so none may change. docs/reading.md describes each.
type Code string

// The codes.
const (
	Invalid Code = "invalid"

	Start       Code = "start"
	TimeZone    Code = "time-zone"
	DateOrder   Code = "date-order"
	DecimalMark Code = "decimal-mark"
	Encoding    Code = "encoding"
	Unit        Code = "unit"
	Notation    Code = "notation"
	Rounded     Code = "rounded"

	WhichTable    Code = "which-table"
	UnusedTable   Code = "unused-table"
	WhichColumn   Code = "which-column"
	MissingColumn Code = "missing-column"
	UnusedColumn  Code = "unused-column"
	NewColumn     Code = "new-column"
	UnusedAnswer  Code = "unused-answer"
	NotModelled   Code = "not-modelled"

	LeftOut     Code = "left-out"
	HiddenRows  Code = "hidden-rows"
	CutShort    Code = "cut-short"
	OddValue    Code = "odd-value"
	UnknownWord Code = "unknown-word"
	DuplicateID Code = "duplicate-id"

	Stages    Code = "stages"
	Priority  Code = "priority"
	Status    Code = "status"
	Duration  Code = "duration"
	Calendar  Code = "calendar"
	Setups    Code = "setups"
	Resources Code = "resources"
	Route     Code = "route"
)
