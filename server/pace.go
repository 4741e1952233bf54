package server

import (
	"io"
	"net/http"
	"time"
)

// slowestUpload is in bytes per second, on average, after the client timeout has passed.
const slowestUpload = 16 << 10

// pace drops clients that stall or trickle, without limiting how long a wait or a stream lasts.
func (s *server) pace(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		control, timeout := http.NewResponseController(w), s.Limits.ClientTimeout
		if r.ContentLength != 0 {
			body := &pacedBody{ReadCloser: r.Body, control: control, timeout: timeout, allowed: time.Now().Add(timeout)}
			_ = control.SetReadDeadline(body.allowed)
			// A copy, since net/http tells by the original's body how much is left unread.
			r = r.WithContext(r.Context())
			r.Body = body
		}
		paced := pacedWriter{w, control, timeout}
		defer paced.extend()
		next.ServeHTTP(paced, r)
	})
}

type pacedBody struct {
	io.ReadCloser
	control *http.ResponseController
	timeout time.Duration
	allowed time.Time
}

func (b *pacedBody) Read(buffer []byte) (int, error) {
	n, err := b.ReadCloser.Read(buffer)
	b.allowed = b.allowed.Add(time.Duration(n) * time.Second / slowestUpload)
	if latest := time.Now().Add(b.timeout); b.allowed.After(latest) {
		b.allowed = latest
	}
	// At the body's end net/http clears the deadline, to watch for the client's leaving.
	if err == nil {
		_ = b.control.SetReadDeadline(b.allowed)
	}
	return n, err
}

type pacedWriter struct {
	http.ResponseWriter
	control *http.ResponseController
	timeout time.Duration
}

func (w pacedWriter) extend() { _ = w.control.SetWriteDeadline(time.Now().Add(w.timeout)) }

func (w pacedWriter) Write(data []byte) (int, error) {
	w.extend()
	return w.ResponseWriter.Write(data)
}

func (w pacedWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }
