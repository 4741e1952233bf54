package server

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"net/http"
	"net/url"
	"reflect"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/go-chi/chi/v5"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/store"
)

// largestDocument bounds every JSON body but an instance.
const largestDocument = 8 << 20

// documents checks the JSON body of each route that has one.
var documents = map[string]func([]byte) error{
	"POST /v1/runs":                        strictly[api.RunRequest],
	"POST /v1/batches":                     strictly[api.BatchRequest],
	"POST /v1/instances/{id}/evaluate":     strictly[api.EvaluationRequest],
	"POST /v1/instances/{id}/score":        strictly[api.EvaluationRequest],
	"POST /v1/keys":                        strictly[api.KeyRequest],
	"PUT /v1/instances/{id}/bounds/{name}": strictly[api.BoundRequest],
	"PUT /v1/mappings/{name}":              checkMapping,
}

// checkRequest refuses what the generated code would ignore: a wrong role, and unknown parameters and fields.
func (s *server) checkRequest(spec *openapi3.T) api.MiddlewareFunc {
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			pattern := chi.RouteContext(r.Context()).RoutePattern()
			method := strings.Replace(r.Method, http.MethodHead, http.MethodGet, 1)
			operation := spec.Paths.Value(pattern).GetOperation(method)
			err := cmp.Or(checkRole(r, rolesOf(method, operation)), checkParameters(r, operation.Parameters))
			if check := documents[method+" "+pattern]; err == nil && check != nil {
				err = checkDocument(r, check)
			} else if err == nil && operation.RequestBody != nil {
				err = s.checkUpload(r)
			}
			if err != nil {
				s.fail(w, r, err)
				return
			}
			next.ServeHTTP(w, r)
		})
	}
}

func isText(text string) bool { return utf8.ValidString(text) && !strings.Contains(text, "\x00") }

func checkParameters(r *http.Request, parameters openapi3.Parameters) error {
	query, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return invalid("the query cannot be read (%v): percent-encode its values", err)
	}
	var known []string
	for _, parameter := range parameters {
		if parameter.Value.In == openapi3.ParameterInQuery {
			known = append(known, parameter.Value.Name)
		}
	}
	var faults fault.List
	for _, name := range slices.Sorted(maps.Keys(query)) {
		if !slices.Contains(known, name) {
			faults.Addf("unknown parameter %s: this route takes [%s]", fault.Quote(name), strings.Join(known, ", "))
		} else if !isText(strings.Join(query[name], "")) {
			faults.Addf("%s is not UTF-8 text", name)
		}
	}
	if len(query.Get("q")) > longestName {
		faults.Addf("q is longer than the limit of %d bytes", longestName)
	}
	if !isText(r.URL.Path) {
		faults.Addf("the path is not UTF-8 text")
	}
	if key := r.Header.Get("Idempotency-Key"); len(key) > 255 || !isText(key) {
		faults.Addf("Idempotency-Key must be text of up to 255 bytes")
	}
	return faults.Err()
}

func badParameter(r *http.Request, name string) error {
	values := slices.Concat(r.URL.Query()[name], r.Header.Values(name))
	if len(values) > 1 {
		return invalid("%s is given %d times: give it once", name, len(values))
	}
	want := "a value of its type in /openapi.json, such as a plain number"
	if strings.HasPrefix(name, "created_") {
		want = "a time such as 2027-03-15T06:00:00Z, with any + written as %2B"
	}
	return invalid("%s is %s: give %s", name, fault.Quote(strings.Join(values, "")), want)
}

// decoded undoes a Content-Encoding.
func decoded(r *http.Request) (io.ReadCloser, error) {
	switch encoding := strings.ToLower(r.Header.Get("Content-Encoding")); encoding {
	case "", "identity":
		return r.Body, nil
	case "gzip", "x-gzip":
		body, err := gzip.NewReader(r.Body)
		if err != nil {
			return nil, invalid("the body is not gzip, as its Content-Encoding says")
		}
		return body, nil
	default:
		return nil, invalid("Content-Encoding is %s: use gzip, or none", fault.Quote(encoding))
	}
}

func checkDocument(r *http.Request, check func([]byte) error) error {
	body, err := decoded(r)
	if err != nil {
		return err
	}
	data, err := io.ReadAll(http.MaxBytesReader(nil, body, largestDocument))
	if err != nil {
		return unreadable(err)
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	r.Body, r.ContentLength = io.NopCloser(bytes.NewReader(data)), int64(len(data))
	r.Header.Set("Content-Type", "application/json")
	return check(data)
}

func strictly[T any](data []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(new(T))
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return invalid(
			"%s has a JSON %s, where it needs %s",
			cmp.Or(wrong.Field, "the body"),
			wrong.Value,
			describe(wrong.Type),
		)
	}
	if wrong, ok := errors.AsType[*time.ParseError](err); ok {
		return invalid("%s is no time such as 2027-03-15T06:00:00Z", fault.Quote(wrong.Value))
	}
	switch {
	case errors.Is(err, io.EOF):
		return invalid("the body is empty: send a JSON object")
	case err != nil:
		return invalid("the JSON body cannot be read: %s", strings.TrimPrefix(err.Error(), "json: "))
	case len(bytes.TrimSpace(data[decoder.InputOffset():])) > 0:
		return invalid("the body goes on after its JSON object")
	default:
		return nil
	}
}

func describe(t reflect.Type) string {
	switch kind := t.Kind(); {
	case kind == reflect.Int || kind == reflect.Int64:
		return "a whole number of up to 63 bits"
	case kind == reflect.Float64 || t == reflect.TypeFor[json.Number]():
		return "a number"
	case kind == reflect.Slice:
		return "an array"
	case kind == reflect.String:
		return "a string"
	default:
		return "an object"
	}
}

const defaultPage, longestPage = 50, 1000

func page(limit *int, cursor *string) (store.Page, error) {
	if limit == nil {
		limit = new(defaultPage)
	}
	if *limit < 1 || *limit > longestPage {
		return store.Page{}, invalid("limit is %d: give a whole number from 1 to %d", *limit, longestPage)
	}
	return store.Page{Limit: *limit, Cursor: optional.Of(optional.Value(cursor))}, nil
}
