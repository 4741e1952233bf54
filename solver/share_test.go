package solver

import (
	"context"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/testproblem"
)

// post carries parcels between shares, and keeps all that were sent.
type post struct {
	mutex   sync.Mutex
	inboxes [][][]byte
	sent    []engine.Parcel
}

func (p *post) share(t *testing.T, number int) *Share {
	send := func(data []byte) {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		parcel, err := engine.DecodeParcel(data)
		if err != nil {
			t.Error(err)
		}
		p.sent = append(p.sent, parcel)
		for other := range p.inboxes {
			p.inboxes[other] = append(p.inboxes[other], data)
		}
	}
	receive := func() News {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		news := News{Rank: number, Count: len(p.inboxes), Parcels: p.inboxes[number]}
		p.inboxes[number] = nil
		return news
	}
	return &Share{Number: number, Send: send, Receive: receive}
}

// solveTogether runs two shares until enough holds for what they have sent.
func solveTogether(t *testing.T, p *Problem, options Options, enough func(sent []engine.Parcel) bool) []engine.Parcel {
	mail := &post{inboxes: make([][][]byte, 2)}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	options.TimeLimit, options.NoProof, options.Threads = time.Minute, true, 1
	var shares sync.WaitGroup
	for number := range 2 {
		own, share := options, mail.share(t, number)
		own.Share = &Share{Number: number, Receive: share.Receive, Send: func(data []byte) {
			share.Send(data)
			mail.mutex.Lock()
			defer mail.mutex.Unlock()
			if enough(mail.sent) {
				stop()
			}
		}}
		shares.Go(func() {
			result, err := Solve(ctx, p, own)
			if err != nil || result.StopReason != StopCancelled || result.Cost != naiveCost(p, result.Sequence) {
				t.Errorf("share %d gives %v and %+v", number, err, result)
			}
		})
	}
	shares.Wait()
	return mail.sent
}

func TestSharesOfAPopulationSendWholeMembersAndCounts(t *testing.T) {
	t.Parallel()
	for _, algorithm := range []Algorithm{PTM, PTMPlus} {
		options := Options{Algorithm: algorithm, PopulationSize: 6, Pinned: []int{3, 1}}
		// A member is sent when a restart ends, which need not happen in every round.
		enough := func(sent []engine.Parcel) bool {
			hasMembers := func(parcel engine.Parcel) bool { return len(parcel.Members) > 0 }
			return len(sent) >= 3 && (algorithm == PTM || slices.ContainsFunc(sent, hasMembers))
		}
		for _, parcel := range solveTogether(t, typical(30), options, enough) {
			if algorithm == PTM && len(parcel.Members) > 0 || parcel.Ballot.Voters == 0 {
				t.Errorf("%s sends %+v", algorithm, parcel)
			}
			for _, member := range parcel.Members {
				if err := distinctJobs("a member", slices.Concat(member, options.Pinned), 30); err != nil || len(member) != 28 {
					t.Errorf("%s sends the member %v: %v", algorithm, member, err)
				}
			}
		}
	}
}

func TestSharesOfALargePlanTakeDifferentParts(t *testing.T) {
	t.Parallel()
	solveTogether(t, typical(400), Options{}, func(sent []engine.Parcel) bool {
		taken := map[int][]int{}
		for _, parcel := range sent {
			for _, stretch := range parcel.Stretches {
				taken[parcel.Round] = append(taken[parcel.Round], stretch.Jobs...)
			}
		}
		for _, jobs := range taken {
			if len(jobs) == 400 && distinctJobs("the parts", jobs, 400) == nil {
				return true
			}
		}
		return false
	})
}

func TestAShareTakesABetterPlanAndIgnoresWhatDoesNotFit(t *testing.T) {
	p := typical(30)
	good := mustSolve(t, p, Options{Iterations: 20, NoProof: true}, portfolio())
	foreign := engine.Parcel{
		Rank:    1,
		Members: [][]int{{0, 0}, testproblem.Seeded(1).Perm(31)},
		Ballot:  engine.Ballot{Voters: 9, Jobs: []int{99}, Counts: []int{9}},
	}
	for _, algorithm := range []Algorithm{PTM, PTMPlus} {
		news := []News{{Best: Plan{{0}}}, {Best: Plan{slices.Repeat([]int{0}, 30)}}, {Best: good.Plan}}
		receive := func() (next News) {
			if len(news) > 0 {
				next, news = news[0], news[1:]
			}
			next.Count, next.Parcels = 2, [][]byte{[]byte("noise"), foreign.Encode()}
			return next
		}
		options := Options{
			Algorithm:      algorithm,
			Iterations:     4,
			PopulationSize: 2,
			NoProof:        true,
			Share:          &Share{Send: func([]byte) {}, Receive: receive},
		}
		if result := mustSolve(t, p, options, portfolio()); result.Cost > good.Cost {
			t.Errorf("%s ends at %d, though it was told of %d", algorithm, result.Cost, good.Cost)
		}
	}
}
