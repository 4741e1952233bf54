package benchmark

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/sheet"
)

var orLibraryName = regexp.MustCompile(`^wt([1-9]\d{0,3})$`)

// IsORLibrary reports whether a file is named as OR-Library's sets are, such as
// wt40.txt. Only the name says how many jobs an instance has.
func IsORLibrary(name string) bool { return orLibraryName.MatchString(sheet.Stem(name)) }

// ReadORLibrary reads instances without setups that follow one another: n
// processing times, n weights and n due dates.
func ReadORLibrary(name, text string, log *notice.Log) (all []*document.Instance, _ error) {
	n, _ := strconv.Atoi(strings.TrimPrefix(sheet.Stem(name), "wt"))
	fields := strings.Fields(text)
	if n == 0 || len(fields) == 0 || len(fields)%(3*n) != 0 {
		return nil, invalid("%s has %d numbers, which is not a whole number of instances of %d jobs", name, len(fields), n)
	}

	for ; len(fields) > 0; fields = fields[3*n:] {
		d := document.Begin(document.Settings{document.Name: fmt.Sprintf("%s_%d", sheet.Stem(name), len(all)+1)}, log)
		for j := range n {
			place := notice.At(fmt.Sprintf("%s, instance %d, job %d", name, len(all)+1, j))
			step := document.Step{ID: strconv.Itoa(j), Duration: new(cell.Ratio), Place: place}
			job := document.Job{Step: step, Due: new(document.Moment)}
			for part, target := range []*cell.Ratio{job.Duration, &job.Weight, &job.Due.Ratio} {
				value, err := d.Span(fields[part*n+j])
				if err != nil {
					document.BadValue(log, place, fields[part*n+j], err)
				}
				*target = value
			}
			d.Jobs = append(d.Jobs, job)
		}
		all = append(all, d.Instance)
	}
	return all, log.Err()
}
