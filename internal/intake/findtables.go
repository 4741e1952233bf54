package intake

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/sheet"
)

// A sheet that is more ragged than these allow is one table.
const (
	mostStrips = 50_000
	mostRuns   = 32
	mostTables = 512
)

// strip is rows that follow each other and fill the same runs of columns.
type strip struct {
	top, bottom int
	runs        [][2]int
}

func stripsOf(s *sheet.Sheet) (strips []strip, err error) {
	var runs [][2]int
	err = s.Scan(1, func(r sheet.Row) bool {
		runs = runs[:0]
		for _, c := range r.Cells {
			if last := len(runs) - 1; last >= 0 && (runs[last][1] == c.Column-1 || len(runs) == mostRuns) {
				runs[last][1] = c.Column
			} else {
				runs = append(runs, [2]int{c.Column, c.Column})
			}
		}
		switch last := len(strips) - 1; {
		case last >= 0 && strips[last].bottom == r.Number-1 && slices.Equal(strips[last].runs, runs):
			strips[last].bottom = r.Number
		case len(strips) == mostStrips:
			strips[last].bottom = r.Number
			strips[last].runs = [][2]int{
				{min(strips[last].runs[0][0], runs[0][0]), max(slices.MaxFunc(strips[last].runs, byEnd)[1], runs[len(runs)-1][1])},
			}
		default:
			strips = append(strips, strip{r.Number, r.Number, slices.Clone(runs)})
		}
		return true
	})
	return strips, err
}

func byEnd(a, b [2]int) int { return a[1] - b[1] }

// blocksOf cuts strips at blank columns, then at blank rows, and so on, depth times.
func blocksOf(strips []strip, depth int) (blocks []area) {
	var spans []span
	for _, s := range strips {
		for _, run := range s.runs {
			spans = append(spans, span{int64(run[0]), int64(run[1]) + 1})
		}
	}
	groups := merged(spans)
	if len(groups) > mostRuns || depth == 0 {
		return []area{{strips[0].top, int(groups[0][0]), strips[len(strips)-1].bottom, int(groups[len(groups)-1][1]) - 1}}
	}
	for _, group := range groups {
		for _, band := range bandsOf(strips, int(group[0]), int(group[1])) {
			blocks = append(blocks, blocksOf(band, depth-1)...)
		}
	}
	return blocks
}

// bandsOf keeps the runs from one column up to another, and splits them at blank rows.
func bandsOf(strips []strip, from, to int) (bands [][]strip) {
	bottom := -1
	for _, s := range strips {
		s.runs = slices.DeleteFunc(slices.Clone(s.runs), func(run [2]int) bool { return run[0] < from || run[0] >= to })
		if len(s.runs) == 0 {
			continue
		}
		if s.top > bottom+1 {
			bands = append(bands, nil)
		}
		bands[len(bands)-1], bottom = append(bands[len(bands)-1], s), s.bottom
	}
	return bands
}

// findTables cuts a sheet into blocks, and joins again those that only a blank row or column parted.
func (d *draft) findTables(s *sheet.Sheet, file int, fileName string) error {
	if s.Hidden && cell.Fold(s.Name) != cell.Fold(d.params.JobsSheet) &&
		cell.Fold(s.Name) != cell.Fold(d.params.SetupsSheet) {
		d.warnf("%s is hidden, and was ignored (choose sheets with jobs_sheet and setups_sheet)", s)
		return nil
	}
	strips, err := stripsOf(s)
	if err != nil || strips == nil {
		return err
	}
	blocks := blocksOf(strips, 2)
	slices.SortFunc(blocks, func(a, b area) int { return cmp.Or(a.top-b.top, a.left-b.left) })
	f := finder{draft: d, blank: table{sheet: s, file: file, fileName: fileName}}
	for _, block := range blocks {
		f.add(block)
		if len(f.found)+len(d.tables) > mostTables {
			return fault.New(fault.TooLarge, "%s: the files have more than the limit of %d tables", s, mostTables)
		}
	}
	for _, lone := range f.lone {
		f.extend(lone)
	}
	d.tables = append(d.tables, f.joinSideBySide()...)
	return nil
}

// finder goes down one sheet.
type finder struct {
	*draft
	blank table
	found []*table
	// lone are single cells, each a title if a table starts below it.
	lone []area
}

func (f *finder) tableAt(block area) *table {
	t := f.blank
	t.area = block
	return &t
}

func (f *finder) add(block area) {
	var over []area
	f.lone = slices.DeleteFunc(f.lone, func(lone area) bool {
		if lone.sharesColumns(block) {
			over = append(over, lone)
		}
		return lone.sharesColumns(block)
	})
	if block.top == block.bottom && block.left == block.right && len(over) < 3 && len(f.lone) < mostRuns {
		f.lone = append(append(f.lone, over...), block)
		return
	}
	t := f.tableAt(block)
	if above := f.above(
		block,
	); above != nil && !f.startsTable(t, above) ||
		above == nil && over != nil && block.left == block.right {
		for _, part := range append(over, block) {
			f.extend(part)
		}
		return
	}
	for _, title := range slices.Backward(over) {
		t.captions = append(t.captions, f.tableAt(title).firstRows(1)[0].Cells[0].Text)
	}
	f.found = append(f.found, t)
}

// above returns the nearest table that a block could go on from. A column of titles is none for a wide block.
func (f *finder) above(block area) *table {
	for _, t := range slices.Backward(f.found) {
		if t.top < block.top && t.sharesColumns(block) && (t.right > t.left || block.left == block.right) {
			return t
		}
	}
	return nil
}

func (f *finder) extend(block area) {
	if above := f.above(block); above != nil {
		above.area, above.cached = above.union(block), nil
	} else {
		f.found = append(f.found, f.tableAt(block))
	}
}

// startsTable tells a new table from rows that go on after a blank one.
func (f *finder) startsTable(t, above *table) bool {
	if t.top == t.bottom {
		return false
	}
	rows := t.firstRows(3)
	if side := t.bottom - t.top + 1; side > 2 && side == t.right-t.left+1 && t.right != above.right && isBare(rows[0]) {
		return true
	}
	wide := slices.IndexFunc(rows, func(r sheet.Row) bool { return len(r.Cells) > 1 })
	if wide < 0 {
		return false
	}
	first := rows[wide]
	repeats := func(r sheet.Row) bool {
		return slices.EqualFunc(r.Cells, first.Cells, func(a, b sheet.Cell) bool { return a.Text == b.Text })
	}
	if findGrid(t).matches > 1 {
		return true
	}
	if !isHeaderLike(first) || slices.ContainsFunc(above.firstRows(8), repeats) {
		return false
	}
	f.classify(t)
	return t.kind != unknownKind && (t.header.row == first.Number || t.kind == settingsKind || t.turned != nil)
}

// joinSideBySide gives each table the columns to its right that make no table of their own.
func (f *finder) joinSideBySide() (tables []*table) {
	slices.SortStableFunc(f.found, func(a, b *table) int { return a.left - b.left })
	for _, t := range f.found {
		t.turned = nil
		f.classify(t)
		at := -1
		for i, other := range tables {
			if other.right < t.left && other.top <= t.bottom && t.top <= other.bottom &&
				(at < 0 || other.right > tables[at].right) {
				at = i
			}
		}
		if at < 0 || standsAlone(t, tables[at]) {
			tables = append(tables, t)
			continue
		}
		joined := tables[at]
		joined.area, joined.cached, joined.turned = joined.union(t.area), nil, nil
		f.classify(joined)
	}
	slices.SortStableFunc(tables, func(a, b *table) int { return cmp.Or(a.top-b.top, a.left-b.left) })
	return tables
}

func standsAlone(t, left *table) bool {
	switch t.kind {
	case unknownKind:
		return false
	case jobsKind:
		return left.kind != unknownKind && left.kind != jobsKind &&
			(left.bottom != t.bottom || left.kind != productsKind && left.kind != machinesKind)
	case productsKind, machinesKind:
		return left.kind != unknownKind && t.bottom != left.bottom
	default:
		return true
	}
}
