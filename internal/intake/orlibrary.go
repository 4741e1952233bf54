package intake

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/sheet"
)

var orLibraryName = regexp.MustCompile(`^wt([1-9]\d{0,3})$`)

// IsORLibrary reports whether a file is named as OR-Library's sets are, such as
// wt40.txt. Only the name says how many jobs an instance has.
func IsORLibrary(name string) bool { return orLibraryName.MatchString(stem(name)) }

// ReadORLibrary reads instances without setups that follow one another: n
// processing times, n weights and n due dates.
func ReadORLibrary(file File) ([]*problem.Problem, error) {
	opened, err := sheet.Open(file.Name, file.Data, sheet.Options{Bytes: DefaultLimits.Bytes})
	if err != nil {
		return nil, err
	}
	n, _ := strconv.Atoi(strings.TrimPrefix(stem(file.Name), "wt"))
	fields := strings.Fields(opened.Text)
	if n == 0 || len(fields) == 0 || len(fields)%(3*n) != 0 {
		return nil, invalid(
			"%s has %d numbers, which is not a whole number of instances of %d jobs",
			file.Name,
			len(fields),
			n,
		)
	}
	var problems []*problem.Problem
	for ; len(fields) > 0; fields = fields[3*n:] {
		d := &draft{name: fmt.Sprintf("%s_%d", stem(file.Name), len(problems)+1)}
		if err := d.settle(); err != nil {
			return nil, err
		}
		for j := range n {
			job := draftJob{
				id:         strconv.Itoa(j),
				processing: new(ratio),
				due:        new(ratio),
				place:      fmt.Sprintf("%s, instance %d, job %d", file.Name, len(problems)+1, j),
			}
			for part, target := range []*ratio{job.processing, &job.weight, job.due} {
				*target, err = d.span(fields[part*n+j])
				if err != nil {
					d.faults.Addf("%s: %q %v", job.place, fields[part*n+j], err)
				}
			}
			d.addJob(job)
		}
		p, err := d.finish()
		if err != nil {
			return nil, err
		}
		problems = append(problems, p)
	}
	return problems, nil
}
