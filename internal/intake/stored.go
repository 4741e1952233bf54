package intake

import (
	"bytes"
	"errors"
	"io"

	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/jsondoc"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
)

// StoredDocument is an instance's JSON, as it is kept beside the problem. It is a stored format.
type StoredDocument struct {
	// JSON is nil for an instance of format 3 or less.
	JSON []byte
	// LacksSetups is set if those are only in the problem.
	LacksSetups bool
	// Sources may be nil.
	Sources *Sources
}

// Stored takes a reading that has a problem.
func (r Reading) Stored() StoredDocument {
	doc, light := r.Document, r.Document.WithoutBulk(r.Problem)
	if light != nil {
		doc = light
	}
	var text bytes.Buffer
	_ = doc.Write(&text) // a buffer takes all
	return StoredDocument{text.Bytes(), light != nil, r.Sources}
}

// NeedsProblem reports whether Write does.
func (s StoredDocument) NeedsProblem() bool { return s.JSON == nil || s.LacksSetups }

// Write gives the whole instance, in the JSON of the API.
func (s StoredDocument) Write(out io.Writer, p *problem.Problem) error {
	switch {
	case s.JSON == nil:
		return document.Of(p).Write(out)
	case !s.LacksSetups:
		_, err := out.Write(s.JSON)
		return err
	}

	var log notice.Log
	d, err := jsondoc.Read("the stored document", string(s.JSON), nil, Limits{Jobs: len(p.Jobs)}, &log)
	if err != nil || log.Failed() {
		return errors.Join(err, log.Err())
	}
	return d.WithSetupsOf(p).Write(out)
}
