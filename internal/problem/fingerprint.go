package problem

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"io"
	"slices"

	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/solver"
)

// Fingerprint hashes the problem's numbers, so that it is the same whatever the
// format, the names and (unless jobs tie in every number of their own) the order.
// Stored instances and the published bounds rely on it never changing.
func (p *Problem) Fingerprint() string {
	if p.Shop() != nil || p.Fleet() != nil || len(p.Jobs) > MostMatrixJobs {
		return p.linearFingerprint()
	}
	exact, order := p.Exact(), indexes(len(p.Jobs))
	own := func(j int) []int64 {
		job := exact.Jobs[j]
		return []int64{job.ProcessingTime, job.DueDate, job.Weight, exact.Setup(solver.Start, j)}
	}
	slices.SortStableFunc(order, func(a, b int) int { return slices.Compare(own(a), own(b)) })
	hash := sha256.New()
	row := appendNumbers(nil, []int64{int64(len(order)), p.TimeScale, p.WeightScale})
	for _, from := range order {
		row = appendNumbers(row, own(from))
		for _, to := range order {
			row = binary.AppendVarint(row, exact.Setup(from, to))
		}
		hash.Write(row)
		row = row[:0]
	}
	if p.Plant != nil {
		p.hashPlant(hash, order)
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// hashPlant takes the jobs in the fingerprint's order.
func (p *Problem) hashPlant(hash io.Writer, order []int) {
	write := func(values ...int64) { _, _ = hash.Write(appendNumbers(nil, values)) } // a hash never fails
	// Families are numbered as they first come, so that the jobs' own order does not show.
	var classes []int
	seen := map[int]bool{}
	for _, j := range order {
		class, job := j, p.Jobs[j]
		if p.Setups.Families != nil {
			class = p.Setups.Families[j]
		}
		if !seen[class] {
			classes, seen[class] = append(classes, class), true
		}
		write(job.Release, flag(job.Deadline != nil), optional.Value(job.Deadline), flag(job.Unbroken))
		if job.RunsOn != nil {
			write(int64(*job.RunsOn))
		}
	}
	writeForbidden := func(forbidden [][]bool) {
		for _, row := range pick(forbidden, classes) {
			_, _ = hash.Write(appendFlags(nil, pick(row, classes)))
		}
	}
	write(p.Plant.SetupWeight)
	writeForbidden(p.Setups.Forbidden)
	for m, own := range p.Setups.Machines {
		write(pick(own.Durations, order)...)
		write(pick(own.Initial, order)...)
		_, _ = hash.Write(appendFlags(nil, pick(own.ForbiddenFirst, order)))
		for _, row := range pick(own.Matrix, classes) {
			write(pick(row, classes)...)
		}
		writeForbidden(own.Forbidden)
		if p.Shop() != nil {
			write(int64(p.Plant.Machines[m].Calendar))
			continue
		}
		for _, period := range p.Closed(m) {
			write(period[:]...)
		}
	}
}

// pick returns nil for nil.
func pick[T any](values []T, indexes []int) (picked []T) {
	if values == nil {
		return nil
	}
	for _, i := range indexes {
		picked = append(picked, values[i])
	}
	return picked
}
