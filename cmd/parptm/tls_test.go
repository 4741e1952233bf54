package main

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/security"
	"github.com/chromedp/chromedp"

	"github.com/parptm/parptm/internal/testkit"
)

// certify returns a certificate for loopback that signs itself, and its key.
func certify(t *testing.T) (certificate, key []byte) {
	private, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	testkit.Check(t, err)
	wanted := &x509.Certificate{
		Subject: pkix.Name{CommonName: "test"}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		NotAfter: time.Now().Add(time.Hour),
	}
	certificate, err = x509.CreateCertificate(rand.Reader, wanted, wanted, private.Public(), private)
	testkit.Check(t, err)
	key, err = x509.MarshalPKCS8PrivateKey(private)
	testkit.Check(t, err)
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}),
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})
}

func TestTLSServesEveryClientAndARenewalNeedsNoRestart(t *testing.T) {
	dir := t.TempDir()
	write := func(name string, data []byte) string {
		path := filepath.Join(dir, name)
		testkit.Check(t, os.WriteFile(path, data, 0o600))
		return path
	}
	first, firstKey := certify(t)
	second, secondKey := certify(t)
	s := serve(t, "--tls-cert", write("cert.pem", first), "--tls-key", write("key.pem", firstKey))
	submit := func(code int, authority []byte) string {
		trust := "--ca-cert=" + write("ca.pem", authority)
		return finish(t, code, "submit", sample("orders.csv"), "--server", s.url, trust).stderr.String()
	}
	submit(0, first)
	testkit.Contains(t, submit(exitFailure, second), "--ca-cert")
	plain := strings.Replace(s.url, "https", "http", 1)
	refused := finish(t, exitFailure, "submit", sample("orders.csv"), "--server", plain)
	testkit.Contains(t, refused.stderr.String(), "with https")

	write("cert.pem", second)
	submit(0, first)
	s.logged("hold no pair")
	write("key.pem", secondKey)
	submit(0, second)

	if _, err := exec.LookPath("curl"); err == nil {
		curl := exec.Command("curl", "-sS", "--noproxy", "*", "--cacert", write("ca.pem", second), "--data-binary", twoJobs,
			s.url+"/v1/solve?wait=60")
		printed, _ := curl.CombinedOutput()
		testkit.Contains(t, string(printed), `"objective":73`)
	}
	b := openTab(t, "about:blank")
	_, err := chromedp.Call(b.ctx, security.SetIgnoreCertificateErrors,
		security.SetIgnoreCertificateErrorsParams{Ignore: true})
	testkit.Check(t, err)
	b.do(chromedp.Navigate(s.url))
	b.fill("time_limit", "1")
	b.press("button.example")
	b.shows("completed")
}
