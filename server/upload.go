package server

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"os"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/store"
)

func tooLarge(limit int64) error {
	return fault.New(fault.TooLarge, "the body is larger than the limit of %d bytes", limit)
}

// checkUpload refuses by the headers what it can, and bounds the rest.
func (s *server) checkUpload(r *http.Request) error {
	if r.ContentLength > s.Limits.BodyBytes {
		return tooLarge(s.Limits.BodyBytes)
	}
	body, err := decoded(r)
	if err == nil {
		r.Body = http.MaxBytesReader(nil, body, s.Limits.BodyBytes)
	}
	return err
}

func unreadable(err error) error {
	if large, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return tooLarge(large.Limit)
	}
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		return fault.New(fault.TooSlow, "the body came too slowly")
	case fault.KindOf(err) != fault.Internal:
		return err
	default:
		return invalid("the body is truncated or damaged: %v", err)
	}
}

// upload is one request's instance on its way in.
type upload struct {
	server *server
	// large is set while the upload holds one of the places for large ones.
	large       bool
	jobs        *intake.File
	setups      *intake.File
	initialPlan *intake.File
	// contents hashes the files alone, since a multipart boundary differs between retries.
	contents [][sha256.Size]byte
}

func (u *upload) admit() error {
	if u.large {
		return nil
	}
	select {
	case u.server.largeUploads <- struct{}{}:
		u.large = true
		return nil
	default:
		return fault.New(fault.Busy, "the limit of %d large uploads at once is reached: try again shortly", cap(u.server.largeUploads))
	}
}

func (u *upload) release() {
	if u.large {
		u.large = false
		<-u.server.largeUploads
	}
}

// largeInstance is the number of jobs from which a matrix counts as a large upload.
const largeInstance = 1000

// load reads a stored instance of so many jobs.
func (u *upload) load(ctx context.Context, id string, jobs int) (*problem.Problem, error) {
	if jobs > largeInstance {
		if err := u.admit(); err != nil {
			return nil, err
		}
	}
	return u.server.Store.Problem(ctx, id)
}

func (u *upload) read(contentType string, body io.Reader, params intake.Params) (*problem.Problem, error) {
	var err error
	if kind, attributes, _ := mime.ParseMediaType(contentType); kind == "multipart/form-data" {
		err = u.readParts(multipart.NewReader(body, attributes["boundary"]))
	} else {
		u.jobs, err = u.readFile("", body)
	}
	if err == nil {
		// Until the body's end is read, its deadline would cut a wait short.
		_, err = io.Copy(io.Discard, body)
	}
	if err != nil {
		return nil, unreadable(err)
	}
	jobs, setups := u.jobs, u.setups
	u.jobs, u.setups = nil, nil
	u.contents = make([][sha256.Size]byte, 2)
	if u.initialPlan != nil {
		u.contents = append(u.contents, sha256.Sum256(u.initialPlan.Data))
	}
	for i, file := range []*intake.File{jobs, setups} {
		if file != nil {
			u.contents[i] = sha256.Sum256(file.Data)
		}
	}
	limits := u.server.Limits
	return intake.Read(*jobs, setups, params, intake.Limits{Jobs: limits.Jobs, Bytes: limits.BodyBytes, Admit: u.admit})
}

func (u *upload) readParts(parts *multipart.Reader) error {
	slots := map[string]**intake.File{"file": &u.jobs, "jobs": &u.jobs, "setups": &u.setups, "initial_plan": &u.initialPlan}
	for {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // a wrapped EOF means that the form is cut short
			break
		}
		if err != nil {
			return err
		}
		slot := slots[part.FormName()]
		if slot == nil || *slot != nil {
			return invalid("the part %s is unknown or repeated: send \"file\", or \"jobs\" and \"setups\", and put parameters in the query", fault.Quote(part.FormName()))
		}
		if *slot, err = u.readFile(cmp.Or(part.FileName(), part.FormName()), part); err != nil {
			return err
		}
	}
	if u.jobs == nil {
		return invalid("the form has no part named \"file\" or \"jobs\"")
	}
	return nil
}

func (u *upload) readFile(name string, source io.Reader) (*intake.File, error) {
	data, err := io.ReadAll(io.LimitReader(source, intake.LargeBytes))
	if err == nil && len(data) == intake.LargeBytes {
		if err := u.admit(); err != nil {
			return nil, err
		}
		data, err = io.ReadAll(io.MultiReader(bytes.NewReader(data), source))
	}
	return &intake.File{Name: name, Data: data}, err
}

// once ties an Idempotency-Key to all that a request asks for.
func once[T any](key *string, request T, contents ...[sha256.Size]byte) (store.Once, error) {
	hash := sha256.New()
	for _, content := range contents {
		hash.Write(content[:])
	}
	if err := json.NewEncoder(hash).Encode(request); err != nil {
		return store.Once{}, err
	}
	return store.Once{Key: optional.Value(key), Digest: hash.Sum(nil)}, nil
}
