package server

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"net/http"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/store"
)

// keepAlive keeps proxies from closing a quiet stream.
const keepAlive = 15 * time.Second

// lastEventID is that of done, and above every improvement's.
const lastEventID = math.MaxInt32

func (s *server) GetEvents(
	ctx context.Context,
	request api.GetEventsRequestObject,
) (api.GetEventsResponseObject, error) {
	if _, _, err := s.team(ctx).History(ctx, request.ID); err != nil {
		return nil, err
	}
	// Only this status makes a browser stop reconnecting.
	if optional.Value(request.Params.LastEventID) == lastEventID {
		return api.GetEvents204Response{}, nil
	}
	return streamFunc(func(w http.ResponseWriter) {
		stream := stream{team: s.team(ctx), runID: request.ID, w: w, number: optional.Value(request.Params.LastEventID)}
		changed, release := s.Store.Watch(request.ID)
		defer release()
		// After the headers, ending the stream is the only way to tell of an error.
		_ = s.until(ctx, math.MaxInt64/2, runPoll, changed, func() (bool, error) { return stream.catchUp(ctx) })
	}), nil
}

type streamFunc func(http.ResponseWriter)

func (f streamFunc) VisitGetEventsResponse(w http.ResponseWriter) error {
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("X-Accel-Buffering", "no")
	f(w)
	return nil
}

// stream remembers what one watcher has been told.
type stream struct {
	team   store.Team
	runID  string
	w      http.ResponseWriter
	status api.Status
	number int
	pinged time.Time
}

func (s *stream) catchUp(ctx context.Context) (done bool, err error) {
	done, err = s.tell(ctx)
	switch {
	case err == nil || done:
		return done, err
	case fault.KindOf(err) == fault.NotFound:
		return true, s.send("event: deleted\ndata: {}\n\n")
	case store.Unreachable(err):
		return false, s.send("")
	default:
		return false, err
	}
}

func (s *stream) tell(ctx context.Context) (done bool, err error) {
	status, history, err := s.team.History(ctx, s.runID)
	var run api.Run
	if err == nil && runs.Ended(status) {
		run, err = s.team.Run(ctx, s.runID)
	}
	if err != nil {
		return false, err
	}
	var improved, changed string
	for at, step := range history {
		name := "improved"
		if at > 0 && step.Objective == history[at-1].Objective {
			name = "bound"
		}
		if step.Number > s.number {
			s.number = step.Number
			improved += fmt.Sprintf("id: %d\n", step.Number) + event(name, step)
		}
	}
	if status != s.status {
		s.status, changed = status, event("status", api.StatusEvent{Status: status})
	}
	if !runs.Ended(status) {
		return false, s.send(changed + improved)
	}
	return true, s.send(improved + changed + fmt.Sprintf("id: %d\n", lastEventID) + event("done", run))
}

func event[T api.Improvement | api.StatusEvent | api.Run](name string, payload T) string {
	data, _ := json.Marshal(payload) // these came from the database as JSON or numbers
	return fmt.Sprintf("event: %s\ndata: %s\n\n", name, data)
}

func (s *stream) send(events string) error {
	if events == "" {
		if time.Since(s.pinged) < keepAlive {
			return nil
		}
		events = ": waiting\n\n"
	}
	s.pinged = time.Now()
	if _, err := io.WriteString(s.w, events); err != nil {
		return err
	}
	return http.NewResponseController(s.w).Flush()
}
