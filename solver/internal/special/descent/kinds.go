package descent

import "github.com/parptm/parptm/solver/internal/model"

// kind lists jobs of a window after which every setup is the same.
type kind []int

func ownKinds(size int) []kind {
	kinds, jobs := make([]kind, size), make(kind, size)
	for job := range jobs {
		jobs[job], kinds[job] = job, jobs[job:job+1]
	}
	return kinds
}

func kindsOf(p *model.Problem, jobs []int) (kinds []kind) {
	if p.Setups != nil && p.Families == nil {
		return ownKinds(len(jobs))
	}
	ofFamily := map[int]int{}
	for at, job := range jobs {
		family := 0
		if p.Families != nil {
			family = p.Families[job]
		}
		if _, known := ofFamily[family]; !known {
			ofFamily[family], kinds = len(kinds), append(kinds, nil)
		}
		kinds[ofFamily[family]] = append(kinds[ofFamily[family]], at)
	}
	return kinds
}
