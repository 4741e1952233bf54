package tables

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/sheet"
)

// Most is the limit for all files of an instance.
const Most = 512

// Judge knows what the blanks alone cannot say.
type Judge interface {
	// Starts reports whether a block is a table of its own, with its header in the given row.
	Starts(t *Table, row int) bool
	// StandsAlone reports whether a block is more than further columns of the table to its left.
	StandsAlone(t, left *Table) bool
}

// Find cuts a sheet into blocks, and joins again those that only a blank row or column parted. file is the index of
// the upload.
func Find(s *sheet.Sheet, file int, judge Judge, room int) ([]*Table, error) {
	strips, err := stripsOf(s)
	if err != nil || strips == nil {
		return nil, err
	}
	blocks := blocksOf(strips, 2)
	slices.SortFunc(blocks, func(a, b Area) int { return cmp.Or(a.Top-b.Top, a.Left-b.Left) })

	f := finder{judge: judge, blank: Table{Sheet: s, File: file}}
	for _, block := range blocks {
		f.add(block)
		if len(f.found) > room {
			return nil, fault.New(fault.TooLarge, "%s: the files have more than the limit of %d tables", s, Most)
		}
	}
	for _, lone := range f.lone {
		f.extend(lone)
	}
	return f.joinSideBySide(), nil
}

// finder goes down one sheet.
type finder struct {
	judge Judge
	blank Table
	found []*Table
	// lone are single cells, each a title if a table starts below it.
	lone []Area
}

func (f *finder) tableAt(block Area) *Table {
	t := f.blank
	t.Area = block
	return &t
}

func (f *finder) add(block Area) {
	var over []Area
	f.lone = slices.DeleteFunc(f.lone, func(lone Area) bool {
		if lone.sharesColumns(block) {
			over = append(over, lone)
		}
		return lone.sharesColumns(block)
	})
	if block.Top == block.Bottom && block.Left == block.Right && len(over) < 3 && len(f.lone) < mostRuns {
		f.lone = append(append(f.lone, over...), block)
		return
	}

	t, above := f.tableAt(block), f.above(block)
	if above != nil && !f.startsTable(t, above) || above == nil && over != nil && block.Left == block.Right {
		for _, part := range append(over, block) {
			f.extend(part)
		}
		return
	}
	for _, title := range slices.Backward(over) {
		t.Captions = append(t.Captions, f.tableAt(title).firstRows(1)[0].Cells[0].Text)
	}
	f.found = append(f.found, t)
}

// above returns the nearest table that a block could go on from. A column of titles is none for a wide block.
func (f *finder) above(block Area) *Table {
	for _, t := range slices.Backward(f.found) {
		if t.Top < block.Top && t.sharesColumns(block) && (t.Right > t.Left || block.Left == block.Right) {
			return t
		}
	}
	return nil
}

func (f *finder) extend(block Area) {
	if above := f.above(block); above != nil {
		above.Area, above.head = above.union(block), nil
	} else {
		f.found = append(f.found, f.tableAt(block))
	}
}

// startsTable tells a new table from rows that go on after a blank one.
func (f *finder) startsTable(t, above *Table) bool {
	if t.Top == t.Bottom {
		return false
	}
	rows := t.firstRows(3)
	if side := t.Bottom - t.Top + 1; side > 2 && side == t.Width() && t.Right != above.Right && IsBare(rows[0]) {
		return true
	}
	wide := slices.IndexFunc(rows, func(r sheet.Row) bool { return len(r.Cells) > 1 })
	if wide < 0 {
		return false
	}
	if grids := t.Grids(); len(grids) > 0 && grids[0].Matches > 1 {
		return true
	}

	first := rows[wide]
	repeats := func(r sheet.Row) bool {
		return slices.EqualFunc(r.Cells, first.Cells, func(a, b sheet.Cell) bool { return a.Text == b.Text })
	}
	return IsHeaderLike(first) && !slices.ContainsFunc(above.firstRows(8), repeats) && f.judge.Starts(t, first.Number)
}

// joinSideBySide gives each table the columns to its right that make no table of their own.
func (f *finder) joinSideBySide() (tables []*Table) {
	slices.SortStableFunc(f.found, func(a, b *Table) int { return a.Left - b.Left })
	for _, t := range f.found {
		var left *Table
		for _, other := range tables {
			beside := other.Right < t.Left && other.Top <= t.Bottom && t.Top <= other.Bottom
			if beside && (left == nil || other.Right > left.Right) {
				left = other
			}
		}
		if left == nil || f.judge.StandsAlone(t, left) {
			tables = append(tables, t)
			continue
		}
		left.Area, left.head = left.union(t.Area), nil
	}
	slices.SortStableFunc(tables, func(a, b *Table) int { return cmp.Or(a.Top-b.Top, a.Left-b.Left) })
	return tables
}
