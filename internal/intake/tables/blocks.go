package tables

import (
	"slices"

	"github.com/parptm/parptm/internal/sheet"
)

// A sheet that is more ragged than these allow is one table.
const (
	mostStrips = 50_000
	mostRuns   = 32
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
			own := &strips[last]
			left, right := min(own.runs[0][0], runs[0][0]), max(own.runs[len(own.runs)-1][1], runs[len(runs)-1][1])
			own.bottom, own.runs = r.Number, [][2]int{{left, right}}
		default:
			strips = append(strips, strip{r.Number, r.Number, slices.Clone(runs)})
		}
		return true
	})
	return strips, err
}

// blocksOf cuts strips at blank columns, then at blank rows, and so on, depth times.
func blocksOf(strips []strip, depth int) (blocks []Area) {
	groups := columnGroups(strips)
	if len(groups) > mostRuns || depth == 0 {
		return []Area{{strips[0].top, groups[0][0], strips[len(strips)-1].bottom, groups[len(groups)-1][1]}}
	}
	for _, group := range groups {
		for _, band := range bandsOf(strips, group[0], group[1]+1) {
			blocks = append(blocks, blocksOf(band, depth-1)...)
		}
	}
	return blocks
}

// columnGroups has the first and last of each run of columns that no blank one parts.
func columnGroups(strips []strip) (groups [][2]int) {
	var runs [][2]int
	for _, s := range strips {
		runs = append(runs, s.runs...)
	}
	slices.SortFunc(runs, func(a, b [2]int) int { return a[0] - b[0] })
	for _, run := range runs {
		if last := len(groups) - 1; last >= 0 && run[0] <= groups[last][1]+1 {
			groups[last][1] = max(groups[last][1], run[1])
		} else {
			groups = append(groups, run)
		}
	}
	return groups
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
