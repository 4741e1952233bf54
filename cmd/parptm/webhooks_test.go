package main

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/testkit"
)

const signingKey = "thirty-two bytes for the tests.."

var webhookSecret = "--webhook-secret=whsec_" + base64.StdEncoding.EncodeToString([]byte(signingKey))

// receiver checks signatures without the library that makes them.
type receiver struct {
	url string
	// mood is how it answers: down, slow, failing, moved, or empty for well.
	mood atomic.Value
	// calls counts them all, and ended has each run that was taken well.
	calls atomic.Int32
	ended sync.Map
}

func newReceiver(t *testing.T) *receiver {
	r := &receiver{}
	r.mood.Store("")
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		body, _ := io.ReadAll(request.Body)
		mac := hmac.New(sha256.New, []byte(signingKey))
		_, _ = fmt.Fprintf(mac, "%s.%s.%s", request.Header.Get("webhook-id"), request.Header.Get("webhook-timestamp"), body)
		signature := "v1," + base64.StdEncoding.EncodeToString(mac.Sum(nil))
		testkit.Equal(t, "the signature", request.Header.Get("webhook-signature"), signature)
		testkit.Equal(t, "the URL", request.URL.String(), "/hooks/plans?token=hush")
		mood := r.mood.Load()
		r.calls.Add(1)
		switch mood {
		case "down":
			panic(http.ErrAbortHandler)
		case "slow":
			<-request.Context().Done()
		case "failing":
			w.WriteHeader(http.StatusInternalServerError)
		case "moved":
			http.Redirect(w, request, "/elsewhere", http.StatusTemporaryRedirect)
		default:
			event := decode[api.RunEvent](t, string(body))
			r.ended.Store(event.Data.ID, event.Type+" "+string(event.Data.Status))
		}
	}))
	t.Cleanup(server.Close)
	r.url = server.URL
	return r
}

func (r *receiver) flags() []string {
	return []string{webhookSecret, "--webhook-urls=" + r.url + "/hooks"}
}
func (r *receiver) option() string {
	return "webhook=" + url.QueryEscape(r.url+"/hooks/plans?token=hush")
}

func (r *receiver) hears(s *site, id string, status api.Status) {
	s.t.Helper()
	testkit.Eventually(s.t, "the end is delivered", func() bool {
		return s.run(id).Webhook.Status == api.DeliveryStatusDelivered
	})
	heard, _ := r.ended.Load(id)
	testkit.Equal(s.t, "the event", fmt.Sprint(heard), "run.ended "+string(status))
}

func TestAWebhookArrivesOnceItsReceiverIsWell(t *testing.T) {
	t.Parallel()
	r := newReceiver(t)
	s := serve(t, append(r.flags(), "--batch-slots=0", "--log-level=debug")...)
	for mood, cause := range map[string]string{"down": "cannot be reached", "failing": "500", "moved": "307"} {
		r.mood.Store(mood)
		id := as[api.Run](s.call("POST /v1/solve?wait=60&"+r.option(), twoJobs), 200).ID
		testkit.Eventually(t, "a call fails", func() bool { return s.run(id).Webhook.Attempts > 0 })
		testkit.Contains(t, optional.Value(s.run(id).Webhook.LastError), cause)
		r.mood.Store("")
		r.hears(s, id, api.StatusCompleted)
	}
	waiting := s.submit("queue=batch&" + r.option())
	s.call("POST /v1/runs/"+waiting+"/stop", "").is(200, `"webhook":{`)
	r.hears(s, waiting, api.StatusStopped)

	s.call("POST /v1/solve?webhook="+url.QueryEscape(r.url+"/hooks-2"), twoJobs).is(400, "--webhook-urls")
	log, secret := s.stderr.String(), strings.TrimPrefix(webhookSecret, "--webhook-secret=whsec_")
	testkit.Equal(t, "whether a secret is logged", strings.Contains(log, "hush") || strings.Contains(log, secret), false)
}

func TestASlowReceiverDelaysNoRunAndAKilledWorkerLosesNoCall(t *testing.T) {
	t.Parallel()
	r := newReceiver(t)
	r.mood.Store("slow")
	s := serve(t, append(r.flags(), shortLease)...)
	var ids []string
	for range 3 {
		ids = append(ids, as[api.Run](s.call("POST /v1/solve?wait=60&"+r.option(), twoJobs), 200).ID)
	}
	testkit.Equal(t, "the calls that had ended by then", s.run(ids[0]).Webhook.Attempts, 0)
	testkit.Eventually(t, "all calls hang", func() bool { return r.calls.Load() == 3 })
	ids = append(ids, s.working(s.submit("time_limit=3&"+r.option()), 1).ID)
	s.kill()

	r.mood.Store("")
	next := serveBehind(t, s.database, s.database, webhookSecret, shortLease)
	for _, id := range ids {
		r.hears(next, id, api.StatusCompleted)
	}
	next.call("POST /v1/solve?"+r.option(), twoJobs).is(400, "without --webhook-urls")
}

func TestAWebhookFailsForGoodAfterItsLastAttempt(t *testing.T) {
	t.Parallel()
	r := newReceiver(t)
	r.mood.Store("failing")
	s := serve(t, r.flags()...)
	id := as[api.Run](s.call("POST /v1/solve?wait=60&"+r.option(), twoJobs), 200).ID
	s.count(`WITH cut AS (UPDATE parptm_river.river_job SET max_attempts = attempt + 1 WHERE queue = 'webhook') SELECT 1`)
	testkit.Eventually(t, "it is given up", func() bool { return s.run(id).Webhook.Status == api.DeliveryStatusFailed })

	urls := "--webhook-urls=" + r.url
	testkit.Contains(t, finish(t, exitBadInput, "serve", urls).stderr.String(), "needs --webhook-secret")
	testkit.Contains(t, finish(t, exitBadInput, "serve", urls, "--webhook-secret=a-b").stderr.String(), "base64")
}
