package document

import (
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
)

// The limits of an instance.
const (
	MostMachines   = 500
	MostResources  = 500
	MostAttributes = 100
	MostNeeds      = 20
	MostShifts     = 100
	MostPeriods    = 10_000
	LongestLabel   = 500
)

// LargeBytes is the memory from which a read counts as large.
const LargeBytes = 8 << 20

// Limits bound what one read may cost.
type Limits struct {
	Jobs int
	// Bytes applies after decompression, to all files together.
	Bytes int64
	// Admit, if not nil, is asked before more than LargeBytes are taken.
	Admit func() error
}

// Take asks for so many bytes.
func (l Limits) Take(size int64) error {
	if l.Admit == nil || size <= LargeBytes {
		return nil
	}
	return l.Admit()
}

// TooMany is the refusal of a limit.
func TooMany(where string, limit int, what string) error {
	return fault.New(fault.TooLarge, "%s has more than the limit of %d %s", where, limit, what)
}

// TooManyJobs is the refusal of that limit.
func (l Limits) TooManyJobs(where string) error { return TooMany(where, l.Jobs, "jobs or operations") }

// TooManyForMatrix returns nil for up to the limit.
func TooManyForMatrix(where, what string, count int) error {
	if count <= problem.MostMatrixJobs {
		return nil
	}
	return TooMany(where, problem.MostMatrixJobs, what+" for setups by pair")
}
