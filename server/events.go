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
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/store"
)

// keepAlive keeps proxies from closing a quiet stream.
const keepAlive = 15 * time.Second

func (s *server) GetEvents(ctx context.Context, request api.GetEventsRequestObject) (api.GetEventsResponseObject, error) {
	if _, _, err := s.Store.History(ctx, request.ID); err != nil {
		return nil, err
	}
	return streamFunc(func(w http.ResponseWriter) {
		stream := stream{store: s.Store, runID: request.ID, w: w, number: optional.Value(request.Params.LastEventID)}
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
	store  *store.Store
	runID  string
	w      http.ResponseWriter
	status api.Status
	number int
	pinged time.Time
}

func (s *stream) catchUp(ctx context.Context) (done bool, err error) {
	status, history, err := s.store.History(ctx, s.runID)
	if store.Unreachable(err) {
		return false, s.send("")
	}
	if err != nil {
		return false, err
	}
	var improved, changed string
	for _, step := range history {
		if step.Number > s.number {
			s.number = step.Number
			improved += fmt.Sprintf("id: %d\n", step.Number) + event("improved", step)
		}
	}
	if status != s.status {
		s.status, changed = status, event("status", api.StatusEvent{Status: status})
	}
	if !runs.Ended(status) {
		return false, s.send(changed + improved)
	}
	run, err := s.store.Run(ctx, s.runID)
	if err != nil {
		return false, err
	}
	return true, s.send(improved + changed + event("done", run))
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
