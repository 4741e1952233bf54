package intake

import (
	"encoding/json"
	"slices"

	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/sheet"
)

// Sources are the tables that an instance was read from, so that tomorrow's orders can be read beside the rest.
// Their JSON is a stored format.
type Sources struct {
	Files   []sourceFile    `json:"files"`
	Mapping json.RawMessage `json:"mapping"`
	// Answers and Columns are the parameters, for tables that the mapping does not fit.
	Answers string `json:"answers,omitempty"`
	Columns string `json:"columns,omitempty"`
	// Given is set if the mapping is the user's own, and no proposal.
	Given bool `json:"given,omitempty"`
}

// Encode gives nil for nil.
func (s *Sources) Encode() []byte {
	if s == nil {
		return nil
	}
	data, _ := json.Marshal(s) // the mapping was written as JSON
	return data
}

type sourceFile struct {
	Name   string        `json:"name"`
	Data   []byte        `json:"data"`
	Tables []sourceTable `json:"tables"`
}

type sourceTable struct {
	Kind  mapping.Kind `json:"kind"`
	Sheet string       `json:"sheet,omitempty"`
	// Area is top, left, bottom and right.
	Area     [4]int   `json:"area"`
	Captions []string `json:"captions,omitempty"`
}

// largestSource is the most bytes of a file that is kept.
const largestSource = 8 << 20

// keepSources leaves out the settings, which the document has.
func (r *reading) keepSources(files []File) {
	if r.Mapping == nil && r.params.Parent != nil {
		r.Sources = r.params.Parent.Sources
	}
	if r.Mapping == nil {
		return
	}
	r.Sources = &Sources{Mapping: r.Mapping.JSON(), Answers: r.params.Answers, Columns: r.params.Columns}
	parents := optional.Value(optional.Value(r.params.Parent).Sources)
	r.Sources.Given = r.params.MappingFile != nil || parents.Given
	for index, file := range slices.Concat(files, r.inherited) {
		own := sourceFile{Name: file.Name, Data: file.Data}
		for _, t := range r.Mapping.Tables {
			if s := t.Source; s.File == index && t.Kind != mapping.Ignored && t.Kind != mapping.Settings {
				own.Tables = append(own.Tables, sourceTable{t.Kind, s.Sheet.Name, [4]int{s.Top, s.Left, s.Bottom, s.Right},
					s.Captions})
			}
		}
		if own.Tables != nil && len(file.Data) <= largestSource {
			r.Sources.Files = append(r.Sources.Files, own)
		}
	}
}

// inherit adds the parent's tables of the kinds that are not replaced. first is the index of their first file.
func (r *reading) inherit(sources *Sources, replaced func(mapping.Kind) bool, first int) error {
	quiet := &reading{log: &notice.Log{}}
	for _, file := range sources.Files {
		kept := slices.DeleteFunc(slices.Clone(file.Tables), func(t sourceTable) bool { return replaced(t.Kind) })
		if len(kept) == 0 {
			continue
		}
		own := File{file.Name, file.Data}
		_, sheets, err := quiet.open(own, sheet.Options{Encoding: r.user[document.Encoding], Bytes: r.limits.Bytes}, false)
		if err != nil {
			return err
		}
		for _, t := range kept {
			at := slices.IndexFunc(sheets, func(s *sheet.Sheet) bool { return s.Name == t.Sheet })
			if at < 0 {
				return invalid("the sheet %s of the earlier run's %s cannot be read again: send all files", t.Sheet, file.Name)
			}
			area := tables.Area{Top: t.Area[0], Left: t.Area[1], Bottom: t.Area[2], Right: t.Area[3]}
			r.Tables = append(r.Tables, &tables.Table{Area: area, Sheet: sheets[at], File: first + len(r.inherited),
				Captions: t.Captions})
		}
		r.inherited = append(r.inherited, own)
	}
	return nil
}
