package client

import (
	"bytes"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"time"
)

type retrier struct {
	Config
	client *http.Client
}

func newRetrier(config Config) retrier {
	transport := http.DefaultTransport.(*http.Transport).Clone()
	// A server may take a request and fall silent.
	transport.ResponseHeaderTimeout = 2 * time.Minute
	transport.TLSClientConfig = &tls.Config{RootCAs: config.Authorities}
	return retrier{config, &http.Client{Transport: transport}}
}

// Do repeats a request while the server is away or busy.
func (r retrier) Do(request *http.Request) (*http.Response, error) {
	if r.APIKey != "" {
		request.Header.Set("Authorization", "Bearer "+r.APIKey)
	}
	var giveUp time.Time
	for pause := 100 * time.Millisecond; ; pause = min(2*pause, 2*time.Second) {
		response, trouble := r.try(request)
		if untrusted, ok := errors.AsType[*tls.CertificateVerificationError](trouble); ok {
			return nil, fmt.Errorf("%w: check --server, or give the certificate's authority as --ca-cert", untrusted)
		}
		if errors.Is(trouble, http.ErrSchemeMismatch) {
			return nil, errors.New("the server has no TLS: write --server with http")
		}
		if trouble == nil || request.Context().Err() != nil {
			return response, trouble
		}
		if giveUp.IsZero() {
			giveUp = time.Now().Add(r.Patience)
			_, _ = fmt.Fprintf(r.Notices, "%v; retrying for up to %s\n", trouble, r.Patience)
		}
		if !time.Now().Before(giveUp) {
			if response != nil {
				return response, nil
			}
			return nil, trouble
		}
		if response != nil {
			seconds, _ := strconv.Atoi(response.Header.Get("Retry-After"))
			pause = max(pause, time.Duration(seconds)*time.Second)
		}
		select {
		case <-request.Context().Done():
			return nil, request.Context().Err()
		case <-time.After(min(pause, time.Until(giveUp))):
		}
	}
}

// try reads the whole answer, since a server may die halfway through it.
func (r retrier) try(original *http.Request) (response *http.Response, trouble error) {
	request := original.Clone(original.Context())
	if original.GetBody != nil {
		request.Body, trouble = original.GetBody()
		if trouble != nil {
			return nil, trouble
		}
	}
	response, err := r.client.Do(request)
	if err != nil {
		return nil, fmt.Errorf("no answer from %s: %w", request.URL.Host, errors.Unwrap(err))
	}
	body, err := io.ReadAll(response.Body)
	_ = response.Body.Close()
	// A server that refuses a request may hang up on the rest of it.
	if err != nil && response.StatusCode != http.StatusBadRequest {
		return nil, fmt.Errorf("the answer from %s broke off: %w", request.URL.Host, err)
	}
	response.Body = io.NopCloser(bytes.NewReader(body))
	switch response.StatusCode {
	case http.StatusTooManyRequests, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		return response, fmt.Errorf("the server answered %s", response.Status)
	default:
		return response, nil
	}
}
