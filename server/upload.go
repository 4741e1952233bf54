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
	"slices"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/planfile"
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
	received    int
	initialPlan *intake.File
	mapping     *intake.File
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
		return fault.New(
			fault.Busy,
			"the limit of %d large uploads at once is reached: try again shortly",
			cap(u.server.largeUploads),
		)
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
	return u.server.team(ctx).Problem(ctx, id)
}

func (u *upload) limits() intake.Limits {
	return intake.Limits{Jobs: u.server.Limits.Jobs, Bytes: u.server.Limits.BodyBytes, Admit: u.admit}
}

// look fails only if the files do not arrive. stored is the name of a mapping, or nil.
func (u *upload) look(
	ctx context.Context, contentType string, body io.Reader, params intake.Params, stored *string,
) (intake.Reading, error) {
	files, err := u.receive(contentType, body)
	if err != nil {
		return intake.Reading{}, err
	}
	u.hash(files, stored)

	params.MappingFile = u.mapping
	if plan := u.initialPlan; plan != nil {
		params.Earlier = planfile.Times(plan.Name, plan.Data, u.server.Limits.BodyBytes)
	}
	if name := optional.Value(stored); name != "" {
		if u.mapping != nil {
			return intake.Reading{}, invalid("mapping is both a parameter and a part: keep one")
		}
		data, err := u.server.team(ctx).Mapping(ctx, name)
		if fault.KindOf(err) == fault.NotFound {
			err = invalid("%v", err)
		}
		if err != nil {
			return intake.Reading{}, err
		}
		params.MappingFile = &intake.File{Name: "the mapping " + fault.Quote(name), Data: data}
	}
	return intake.Look(files, params, u.limits()), nil
}

func (u *upload) hash(files []intake.File, stored *string) {
	// Stored keys have two hashes at least.
	u.contents = make([][sha256.Size]byte, max(len(files), 2))
	for i, file := range files {
		u.contents[i] = sha256.Sum256(file.Data)
	}
	if u.initialPlan != nil {
		u.contents = append(u.contents, [sha256.Size]byte{}, sha256.Sum256(u.initialPlan.Data))
	}
	if u.mapping != nil {
		u.contents = append(u.contents, [sha256.Size]byte{1}, sha256.Sum256(u.mapping.Data))
	}
	if stored != nil {
		u.contents = append(u.contents, [sha256.Size]byte{2}, sha256.Sum256([]byte(*stored)))
	}
}

func (u *upload) receive(contentType string, body io.Reader) (files []intake.File, err error) {
	if kind, attributes, _ := mime.ParseMediaType(contentType); kind == "multipart/form-data" {
		files, err = u.readParts(multipart.NewReader(body, attributes["boundary"]))
	} else {
		files = make([]intake.File, 1)
		files[0], err = u.readFile("", body)
	}
	if err == nil {
		// Until the body's end is read, its deadline would cut a wait short.
		_, err = io.Copy(io.Discard, body)
	}
	if err != nil {
		return nil, unreadable(err)
	}
	return files, nil
}

var singleParts = []string{"jobs", "setups", "initial_plan", "mapping"}

// readParts puts the part called setups last.
func (u *upload) readParts(parts *multipart.Reader) ([]intake.File, error) {
	byName := map[string][]intake.File{}
	for count := 0; ; count++ {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // a wrapped EOF means that the form is cut short
			break
		}
		if err != nil {
			return nil, err
		}
		name := part.FormName()
		if count > intake.MostFiles {
			return nil, fault.New(fault.TooLarge, "the form has more than the limit of %d files", intake.MostFiles)
		}
		if name != "file" && (byName[name] != nil || !slices.Contains(singleParts, name)) {
			return nil, invalid(
				`the part %s is unknown or repeated: send each file as "file", or as "jobs" and "setups", and put parameters `+
					`in the query`,
				fault.Quote(name),
			)
		}
		file, err := u.readFile(cmp.Or(part.FileName(), name), part)
		if err != nil {
			return nil, err
		}
		byName[name] = append(byName[name], file)
	}
	if plan := byName["initial_plan"]; plan != nil {
		u.initialPlan = &plan[0]
	}
	if mapping := byName["mapping"]; mapping != nil {
		u.mapping = &mapping[0]
	}
	if byName["jobs"] == nil && byName["file"] == nil {
		return nil, invalid(`the form has no part named "file" or "jobs"`)
	}
	return slices.Concat(byName["jobs"], byName["file"], byName["setups"]), nil
}

// readFile asks for a place among the large uploads once all files together need one.
func (u *upload) readFile(name string, source io.Reader) (intake.File, error) {
	room := max(document.LargeBytes-u.received, 0)
	data, err := io.ReadAll(io.LimitReader(source, int64(room)))
	if err == nil && len(data) == room {
		if err := u.admit(); err != nil {
			return intake.File{}, err
		}
		data, err = io.ReadAll(io.MultiReader(bytes.NewReader(data), source))
	}
	u.received += len(data)
	return intake.File{Name: name, Data: data}, err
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
