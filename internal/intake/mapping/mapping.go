// Package mapping is the document that says how to read some tables: which there are, and what each column holds.
// It finds its tables by their headers, so that it fits the next export too.
package mapping

import (
	"bytes"
	"encoding/json"
	"slices"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/sheet"
)

// Version is that of the mappings that are written. Their JSON is a stored format.
const Version = 1

// Mapping is described in openapi.yaml.
type Mapping struct {
	Version  int               `json:"version"`
	Settings document.Settings `json:"settings,omitempty"`
	Tables   []*Table          `json:"tables"`
	// Accepted has the keys of notices that are settled as they are.
	Accepted []string `json:"accepted,omitempty"`
	// Questions stopped the proposal that was saved. Nothing is read by the mapping until they are deleted.
	Questions []string `json:"questions,omitempty"`
}

// Table says how to read one.
type Table struct {
	Kind Kind `json:"kind"`
	// Sheet, File and Title count only where several tables fit.
	Sheet string `json:"sheet,omitempty"`
	File  string `json:"file,omitempty"`
	Title string `json:"title,omitempty"`

	Sideways bool `json:"sideways,omitempty"`
	NoHeader bool `json:"no_header,omitempty"`
	UnitsRow bool `json:"units_row,omitempty"`
	// DecimalMark is point or comma.
	DecimalMark string    `json:"decimal_mark,omitempty"`
	Columns     []*Column `json:"columns,omitempty"`
	// SkipRows has the first cells of rows that do not count.
	SkipRows []string `json:"skip_rows,omitempty"`
	// Labels gives each label of a table of settings its setting.
	Labels Words   `json:"labels,omitempty"`
	Setups *Setups `json:"setups,omitempty"`

	Found `json:"-"`
}

// Found is where a table of a mapping is in today's files.
type Found struct {
	Source *tables.Table
	// HeaderRow is 0 for none, and the data start after LastHeaderRow.
	HeaderRow, LastHeaderRow int
}

// Column says what one holds.
type Column struct {
	Header string `json:"header"`
	// Nth counts the columns with the same header before it.
	Nth  int  `json:"nth,omitempty"`
	Role Role `json:"role"`
	// Also is a second role, such as family for a column of moulds.
	Also Role `json:"also,omitempty"`

	Units
	// Format is that of a moment.
	Format string `json:"format,omitempty"`
	// A column that is about one Machine, Step or Day names it.
	Machine string `json:"machine,omitempty"`
	Step    string `json:"step,omitempty"`
	Day     string `json:"day,omitempty"`
	// FillDown gives a blank cell the value above it.
	FillDown bool `json:"fill_down,omitempty"`
	// Means replaces a cell's text before it is read.
	Means Words `json:"means,omitempty"`

	// Index is its column in today's file.
	Index int `json:"-"`
}

// Units are those of a column or a grid.
type Units struct {
	// Unit is one of time. A rate is for one of it.
	Unit string `json:"unit,omitempty"`
	// Measure is that of a quantity or a distance, or what a rate makes.
	Measure string `json:"measure,omitempty"`
	// Per is the number of pieces that a time_per_unit is for, if not 1.
	Per int64 `json:"per,omitempty"`
}

// Setups says how to read a grid or a list of them.
type Setups struct {
	// By is what the labels name: id, family, or the header of an attribute.
	By string `json:"by"`
	// The rest is for a grid. Labels is where it has them, and Corner the text between them.
	Labels     string `json:"labels,omitempty"`
	Corner     string `json:"corner,omitempty"`
	Machine    string `json:"machine,omitempty"`
	Transposed bool   `json:"transposed,omitempty"`
	Symmetric  bool   `json:"symmetric,omitempty"`
	Units
}

// What the labels of setups name, apart from attributes.
const (
	ByID     = "id"
	ByFamily = "family"
)

// Words are a user's, each with what it means.
type Words map[string]string

// UnmarshalJSON takes numbers too, as for the weight of a priority.
func (w *Words) UnmarshalJSON(data []byte) error {
	var written map[string]json.RawMessage
	err := json.Unmarshal(data, &written)
	*w = Words{}
	for word, value := range written {
		var text string
		if json.Unmarshal(value, &text) != nil {
			text = string(value)
		}
		(*w)[word] = text
	}
	return err
}

// Is reports whether the column has a role.
func (c *Column) Is(role Role) bool { return c.Role == role || c.Also == role }

// Mean adds a word.
func (c *Column) Mean(word, meaning string) {
	if c.Means == nil {
		c.Means = Words{}
	}
	c.Means[word] = meaning
}

// Of returns the first column with a role that is about no one machine, step or day, or nil.
func (t *Table) Of(role Role) *Column {
	at := slices.IndexFunc(t.Columns, func(c *Column) bool { return c.Is(role) && c.Machine+c.Step+c.Day == "" })
	if at < 0 {
		return nil
	}
	return t.Columns[at]
}

// Has reports whether any column has one of the roles.
func (t *Table) Has(roles ...Role) bool {
	return slices.ContainsFunc(t.Columns, func(c *Column) bool { return slices.ContainsFunc(roles, c.Is) })
}

// OfKind has the tables of some kinds, in their order.
func (m *Mapping) OfKind(kinds ...Kind) []*Table {
	return slices.DeleteFunc(slices.Clone(m.Tables), func(t *Table) bool { return !slices.Contains(kinds, t.Kind) })
}

// Largest is the limit in bytes.
const Largest = 4 << 20

// Parse reads and checks a mapping. Its name is for messages.
func Parse(name string, data []byte) (*Mapping, error) {
	if len(data) > Largest {
		return nil, document.TooMany(name, Largest, "bytes for a mapping")
	}
	decoder := json.NewDecoder(bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff"))))
	decoder.DisallowUnknownFields()
	var m Mapping
	if err := decoder.Decode(&m); err != nil {
		return nil, fault.New(fault.Invalid, "%s is no mapping: %v", name, err)
	}
	if decoder.More() {
		return nil, fault.New(fault.Invalid, "%s goes on after its JSON object", name)
	}
	return &m, m.check(name)
}

// JSON has a line for each column, so that a change is easy to see.
func (m *Mapping) JSON() []byte {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	_ = encoder.Encode(m) // it holds only texts and numbers
	return columnLines.ReplaceAllFunc(out.Bytes(), func(column []byte) []byte {
		return lineBreaks.ReplaceAll(column, []byte(" "))
	})
}

// Subject names a column of a table that is bound, in an answer.
func (t *Table) Subject(c *Column) string {
	if c.Header == "" || c.Nth > 0 || len(c.Header) > 100 {
		return t.Source.Reference + "!@" + sheet.ColumnName(c.Index)
	}
	return t.Source.Reference + "!" + c.Header
}
