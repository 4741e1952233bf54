package sheet

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/parptm/parptm/internal/fault"
)

// workbook streams an xlsx file. A general library would expand sparse sheets
// and hold whole parts, so a small file could take any amount of memory.
type workbook struct {
	name  string
	parts map[string]*zip.File
	// visited has the parts that are read once, however many others name them.
	visited map[string]bool
	// Shared string i is sharedText[sharedEnds[i]:sharedEnds[i+1]].
	sharedText string
	sharedEnds []uint32
	styles     []numberStyle
	from1904   bool
	sheets     []*worksheet

	data []byte
	size uint64
	// recalculates is set if the workbook asks to be calculated when it is opened.
	recalculates bool
	// hasResults is set once a formula is seen to have a saved result, and intricate
	// once one is seen that must not be calculated here.
	hasResults, intricate bool
	calculator            *excelize.File
	deadline              time.Time
}

// mostEntries bounds a workbook's lists of sheets, parts and styles.
const mostEntries = 1 << 16

func openWorkbook(name string, data []byte, limits Options) ([]*Sheet, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, invalid("%s is a damaged or truncated workbook: %v", name, err)
	}
	w := &workbook{name: name, data: data, parts: map[string]*zip.File{}, sharedEnds: []uint32{0}}
	w.visited = map[string]bool{}
	// The zip reader holds each part to its stated size.
	for _, part := range archive.File {
		w.size += min(part.UncompressedSize64, 1<<40)
		if w.size > uint64(limits.Bytes) {
			return nil, fault.New(
				fault.TooLarge,
				"%s is larger than the limit of %d bytes, once decompressed",
				name,
				limits.Bytes,
			)
		}
		w.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	if err := limits.admit(int64(w.size)); err != nil {
		return nil, err
	}

	roots, err := w.relations("")
	if err != nil {
		return nil, err
	}
	book := partOf(roots, "officeDocument", "xl/workbook.xml")
	if w.parts[book] == nil || !strings.HasSuffix(book, ".xml") || strings.HasPrefix(book, "word/") {
		return nil, invalid("%s is a zip file, but not an xlsx workbook: save it as .xlsx or CSV", name)
	}
	related, err := w.relations(book)
	err = cmp.Or(
		err,
		w.readSharedStrings(partOf(related, "sharedStrings", "xl/sharedstrings.xml")),
		w.readStyles(partOf(related, "styles", "xl/styles.xml")),
	)
	if err != nil {
		return nil, err
	}
	return w.readSheets(book, related)
}

// relation leads from one part of a workbook to another.
type relation struct{ id, kind, part string }

// relations takes "" for those of the whole file.
func (w *workbook) relations(part string) (all []relation, _ error) {
	folder, file := path.Split(part)
	err := w.walk(folder+"_rels/"+file+".rels", func(e element) bool {
		target := strings.ToLower(e.attribute("Target"))
		if !path.IsAbs(target) {
			target = "/" + folder + target
		}
		if e.opens("Relationship") {
			all = append(all, relation{e.attribute("Id"), path.Base(e.attribute("Type")), path.Clean(target)[1:]})
		}
		return len(all) < mostEntries
	})
	return all, err
}

func partOf(related []relation, kind, usual string) string {
	for _, own := range related {
		if own.kind == kind {
			return own.part
		}
	}
	return usual
}

func (w *workbook) readSheets(book string, related []relation) ([]*Sheet, error) {
	targets := map[string]string{}
	for _, own := range related {
		targets[own.id] = own.part
	}
	var sheets []*Sheet
	err := w.walk(book, func(e element) bool {
		// An extension may have a workbookPr of its own, which says nothing of dates.
		w.from1904 = w.from1904 || e.opens("workbookPr") && isTrue(e.attribute("date1904"))
		w.recalculates = w.recalculates || e.opens("calcPr") && isTrue(e.attribute("fullCalcOnLoad"))
		// A defined name may stand for a range of any size.
		w.intricate = w.intricate || e.opens("definedName") && !strings.HasPrefix(e.attribute("name"), "_xlnm.")
		if part := targets[e.attribute("id")]; e.opens("sheet") && w.parts[part] != nil && !w.visited[part] {
			w.visited[part] = true
			own := &worksheet{name: e.attribute("name"), part: part}
			w.sheets = append(w.sheets, own)
			sheets = append(sheets, &Sheet{
				File: w.name, Name: own.name, Hidden: strings.HasSuffix(strings.ToLower(e.attribute("state")), "hidden"),
				Scan: func(from int, yield func(Row) bool) error { return w.scan(own, from, yield) },
			})
		}
		return true
	})
	if err == nil && sheets == nil {
		err = invalid("%s has no sheets", w.name)
	}
	return sheets, err
}

func (w *workbook) readSharedStrings(part string) error {
	var text strings.Builder
	phonetic := false
	err := w.walk(part, func(e element) bool {
		switch {
		case e.name == "rPh":
			phonetic = !e.closing
		case e.closes("t") && !phonetic:
			text.WriteString(unescaped(string(e.text)))
		case e.closes("si"):
			w.sharedEnds = append(w.sharedEnds, uint32(text.Len()))
		}
		return true
	})
	w.sharedText = text.String()
	return err
}

// element is an opening tag with its attributes, or a closing tag with the text before it.
type element struct {
	name       string
	closing    bool
	attributes []xml.Attr
	text       []byte
}

func (e element) opens(name string) bool  { return !e.closing && e.name == name }
func (e element) closes(name string) bool { return e.closing && e.name == name }

func (e element) attribute(name string) string {
	for _, attribute := range e.attributes {
		if attribute.Name.Local == name {
			return attribute.Value
		}
	}
	return ""
}

// walk visits the tags of a part, if the workbook has it, until visit returns false.
func (w *workbook) walk(part string, visit func(element) bool) error {
	if w.parts[part] == nil {
		return nil
	}
	file, err := w.parts[part].Open()
	if err != nil {
		return invalid("%s is a damaged workbook: %s: %v", w.name, part, err)
	}
	defer func() { _ = file.Close() }()
	reader := &tokenReader{Reader: bufio.NewReader(file)}
	decoder := xml.NewDecoder(reader)
	var text []byte
	for more := true; more; {
		reader.taken = len(text)
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return invalid("%s is a damaged workbook: %s: %v", w.name, part, err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			text, more = text[:0], visit(element{name: token.Name.Local, attributes: token.Attr})
		case xml.EndElement:
			text, more = text[:0], visit(element{name: token.Name.Local, closing: true, text: text})
		case xml.CharData:
			text = append(text, token...)
		}
	}
	return nil
}

// longestToken is well above a cell's limit of 32,767 characters.
const longestToken = 1 << 18

// tokenReader keeps the XML decoder from gathering a token of any size.
type tokenReader struct {
	*bufio.Reader
	taken int
}

func (r *tokenReader) ReadByte() (byte, error) {
	r.taken++
	if r.taken > longestToken {
		return 0, errors.New("a cell or a tag is too long")
	}
	return r.Reader.ReadByte()
}
