package server

import (
	"encoding/json"
	"errors"
	"net/http"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/store"
)

var statuses = map[fault.Kind]int{
	fault.Internal:     http.StatusInternalServerError,
	fault.Invalid:      http.StatusBadRequest,
	fault.TooLarge:     http.StatusRequestEntityTooLarge,
	fault.NotFound:     http.StatusNotFound,
	fault.Conflict:     http.StatusConflict,
	fault.KeyReused:    http.StatusUnprocessableEntity,
	fault.Busy:         http.StatusTooManyRequests,
	fault.Unavailable:  http.StatusServiceUnavailable,
	fault.Unauthorized: http.StatusUnauthorized,
	fault.Forbidden:    http.StatusForbidden,
	fault.WrongMethod:  http.StatusMethodNotAllowed,
	fault.TooSlow:      http.StatusRequestTimeout,
}

var (
	errDatabaseAway = fault.New(fault.Unavailable, "the database does not answer: try again shortly")
	errInternal     = fault.New(fault.Internal, "the server failed: its log has the cause under this request_id")
)

func invalid(format string, args ...any) error { return fault.New(fault.Invalid, format, args...) }

// fail answers with a problem document. Only faults show their text.
func (s *server) fail(w http.ResponseWriter, r *http.Request, err error) {
	requestID := w.Header().Get(requestIDHeader)
	if r.Context().Err() != nil && fault.KindOf(err) == fault.Internal {
		const clientLeft = 499
		w.WriteHeader(clientLeft)
		return
	}
	switch {
	case fault.KindOf(err) != fault.Internal:
	case store.Unreachable(err):
		s.Log.Warn("the database does not answer", "request_id", requestID, "error", err)
		err = errDatabaseAway
	default:
		s.Log.Error("request failed", "request_id", requestID, "error", err)
		err = errInternal
	}
	shown, _ := errors.AsType[*fault.Error](err)
	status := statuses[shown.Kind]
	document := api.Problem{
		Type:      "about:blank",
		Title:     http.StatusText(status),
		Status:    status,
		Detail:    shown.Error(),
		RequestID: &requestID,
	}
	if len(shown.Messages) > 1 {
		document.Errors = shown.Messages
	}
	if shown.Kind == fault.Busy || shown.Kind == fault.Unavailable {
		w.Header().Set("Retry-After", "2")
	}
	if shown.Kind == fault.Unauthorized {
		w.Header().Set("WWW-Authenticate", "Bearer")
	}
	w.Header().Set("Content-Type", "application/problem+json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(document) // the client may have left
}

// refuse words the generated code's complaints about a request.
func (s *server) refuse(w http.ResponseWriter, r *http.Request, err error) {
	if bad, ok := errors.AsType[*api.InvalidParamFormatError](err); ok {
		s.fail(w, r, badParameter(r, bad.ParamName))
	} else {
		s.fail(w, r, invalid("%v", err))
	}
}
