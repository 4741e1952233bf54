// Package client drives a server through the generated client, and rides out its restarts.
package client

import (
	"crypto/x509"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
)

// Config says where the server is.
type Config struct {
	Server, APIKey string
	// Authorities is nil to trust the system's.
	Authorities *x509.CertPool
	// Patience is how long one request is retried.
	Patience time.Duration
	// Notices gets a line whenever retries begin.
	Notices io.Writer
}

// Client repeats requests, so each one that creates something has an idempotency key.
type Client struct{ api *api.Client }

// New checks the server's URL.
func New(config Config) (*Client, error) {
	parsed, err := url.Parse(config.Server)
	if err != nil || parsed.Host == "" || parsed.Scheme != "http" && parsed.Scheme != "https" {
		return nil, fault.New(
			fault.Invalid,
			"--server is %s: give a URL such as http://localhost:8080",
			fault.Quote(config.Server),
		)
	}
	generated, err := api.NewClient(config.Server, api.WithHTTPClient(newRetrier(config)))
	if err != nil {
		return nil, fmt.Errorf("making the client: %w", err)
	}
	return &Client{generated}, nil
}

// answer decodes a response, or the fault that it reports.
func answer[T any](response *http.Response, err error) (body T, _ error) {
	if err != nil {
		return body, err
	}
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode == http.StatusNoContent {
		return body, nil
	}
	decoder := json.NewDecoder(response.Body)
	if response.StatusCode < http.StatusMultipleChoices {
		if err := decoder.Decode(&body); err != nil {
			return body, fmt.Errorf("the server's answer cannot be read: %w", err)
		}
		return body, nil
	}
	var problem api.Problem
	if decoder.Decode(&problem) != nil || problem.Detail == "" {
		if response.StatusCode == http.StatusBadRequest && response.Request.URL.Scheme == "http" {
			return body, fmt.Errorf("the server answered %s: if it has TLS, write --server with https", response.Status)
		}
		return body, fmt.Errorf("the server answered %s", response.Status)
	}
	switch response.StatusCode {
	case http.StatusBadRequest, http.StatusRequestEntityTooLarge, http.StatusUnprocessableEntity:
		if problem.Errors == nil {
			problem.Errors = []string{problem.Detail}
		}
		return body, &fault.Error{Kind: fault.Invalid, Messages: problem.Errors}
	default:
		return body, fmt.Errorf("the server answered %s: %s", response.Status, problem.Detail)
	}
}
