package webhook

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/tracing"
)

// Timeout is how long a receiver has to answer.
const Timeout = 15 * time.Second

// Sender signs calls as Standard Webhooks says.
type Sender struct {
	signer *standardwebhooks.Webhook
	client http.Client
}

// NewSender takes the value of --webhook-secret.
func NewSender(secret string) (*Sender, error) {
	secret = strings.TrimSpace(secret)
	signer, err := standardwebhooks.NewWebhook(secret)
	if err != nil || strings.TrimPrefix(secret, "whsec_") == "" {
		return nil, fault.New(fault.Invalid,
			`--webhook-secret must be base64: make one as "whsec_$(openssl rand -base64 32)"`)
	}
	stay := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &Sender{signer, http.Client{Timeout: Timeout, CheckRedirect: stay}}, nil
}

// Send tells a run's webhook of its end. The error has no part of the URL beyond its host.
func (s *Sender) Send(ctx context.Context, run api.Run) error {
	request, err := s.request(ctx, run)
	if err != nil {
		return err
	}
	response, err := s.client.Do(request)
	if failed, ok := errors.AsType[*url.Error](err); ok && failed.Timeout() {
		return fmt.Errorf("the receiver did not answer within %s", Timeout)
	}
	if err != nil {
		return fmt.Errorf("the receiver cannot be reached: %w", errors.Unwrap(err))
	}
	defer func() { _ = response.Body.Close() }()

	// A connection is used again only if its answer was read.
	_, _ = io.CopyN(io.Discard, response.Body, 64<<10)
	if code := response.StatusCode; code/100 != 2 {
		return fmt.Errorf("the receiver answered %d %s", code, http.StatusText(code))
	}
	return nil
}

func (s *Sender) request(ctx context.Context, run api.Run) (*http.Request, error) {
	body, err := json.Marshal(api.RunEvent{Type: "run.ended", Data: run})
	if err != nil {
		return nil, err
	}
	// Every call for a run has one id, by which a receiver knows a repeat.
	id, now := "msg_"+run.ID, time.Now()
	signature, err := s.signer.Sign(id, now, body)
	if err != nil {
		return nil, err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, *run.Options.Webhook, bytes.NewReader(body))
	if err != nil {
		return nil, errors.New("the URL cannot be read")
	}

	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "parptm")
	request.Header.Set(standardwebhooks.HeaderWebhookID, id)
	request.Header.Set(standardwebhooks.HeaderWebhookTimestamp, strconv.FormatInt(now.Unix(), 10))
	request.Header.Set(standardwebhooks.HeaderWebhookSignature, signature)
	if parent := tracing.Parent(ctx); parent != "" {
		request.Header.Set("Traceparent", parent)
	}
	return request, nil
}
