package problem

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"

	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/solver"
)

// MostMatrixJobs is the limit for a full matrix, and for the fingerprint that reads every pair of jobs.
const MostMatrixJobs = 5000

// linearFingerprint is Fingerprint for shops, fleets and many jobs. Its time is in step with the instance's size.
func (p *Problem) linearFingerprint() string {
	hash := sha256.New()
	var row []byte
	write := func(values ...int64) {
		row = appendNumbers(row[:0], values)
		hash.Write(row)
	}
	exact, order := p.Exact(), p.ordersSorted()
	places := make([]int64, len(order))
	for at, j := range order {
		places[j] = int64(at)
	}

	write(-int64(len(order)), p.TimeScale, p.WeightScale)
	var classes []int
	numbers := map[int]int64{}
	for _, j := range order {
		class := j
		if p.Setups.Families != nil {
			class = p.Setups.Families[j]
		}
		if _, seen := numbers[class]; !seen {
			numbers[class], classes = int64(len(classes)), append(classes, class)
		}
		write(append(p.ownNumbers(j), numbers[class], exact.Setup(solver.Start, j))...)
		write(slices.Sorted(slices.Values(pick(places, p.Jobs[j].After)))...)
	}
	write(pick(p.Setups.Own, order)...)
	for _, setups := range pick(p.Setups.Matrix, classes) {
		write(pick(setups, classes)...)
	}
	if p.Plant != nil {
		p.hashPlant(hash, order)
	}
	if shop := p.Shop(); shop != nil {
		p.hashShop(write)
	}
	if p.Fleet() != nil {
		p.hashFleet(write, order)
	}
	return hex.EncodeToString(hash.Sum(nil))
}

func (p *Problem) hashShop(write func(...int64)) {
	shop := p.Shop()
	write(shop.MakespanWeight, int64(len(shop.Resources)))
	for _, machine := range p.Plant.Machines {
		write(needNumbers(machine.Needs)...)
	}
	for r, resource := range shop.Resources {
		first := slices.IndexFunc(shop.Resources, func(other Resource) bool { return other.Group == resource.Group })
		if resource.Group == "" {
			first = r
		}
		write(int64(first), int64(resource.Calendar))
	}
	for _, closed := range p.Plant.Calendars {
		write(int64(len(closed)))
		for _, period := range closed {
			write(period[:]...)
		}
	}
}

// ordersSorted lists the jobs order by order, and the orders by their numbers.
func (p *Problem) ordersSorted() (jobs []int) {
	orders := p.Orders()
	keys := make([][]int64, len(p.Jobs))
	for _, order := range orders {
		for j := order.First; j <= order.Last; j++ {
			keys[order.First] = append(keys[order.First], p.ownNumbers(j)...)
		}
	}
	slices.SortStableFunc(orders, func(a, b Order) int { return slices.Compare(keys[a.First], keys[b.First]) })
	for _, order := range orders {
		for j := order.First; j <= order.Last; j++ {
			jobs = append(jobs, j)
		}
	}
	return jobs
}

func (p *Problem) ownNumbers(j int) []int64 {
	job := p.Jobs[j]
	numbers := []int64{job.Processing, 0, 0, job.Wait, flag(job.StartAt != nil), optional.Value(job.StartAt)}
	if job.Due != nil {
		numbers[1], numbers[2] = *job.Due, job.Weight
	}
	if p.Fleet() != nil {
		numbers = append(numbers, job.Load, job.Home, job.Release, optional.Value(job.Deadline))
	}
	return append(numbers, needNumbers(job.Needs)...)
}

func needNumbers(needs []Need) (numbers []int64) {
	for _, need := range needs {
		numbers = append(numbers, int64(need.Resource)<<3|flag(need.Any)<<2|flag(need.Setup)<<1|flag(need.Work))
	}
	slices.Sort(numbers)
	return numbers
}

func flag(set bool) int64 {
	if set {
		return 1
	}
	return 0
}
