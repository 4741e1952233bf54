// Package certificate keeps a server's TLS certificate in step with its files.
package certificate

import (
	"bytes"
	"crypto/tls"
	"errors"
	"log/slog"
	"os"
	"sync"
)

// Files are a certificate chain and its key, in PEM.
type Files struct {
	chainPath, keyPath string
	log                *slog.Logger

	mutex sync.Mutex
	// chain and key are what the files last held, whether or not that was a pair.
	chain, key []byte
	current    *tls.Certificate
}

// Open fails unless the files hold a pair.
func Open(chainPath, keyPath string, log *slog.Logger) (*Files, error) {
	f := &Files{chainPath: chainPath, keyPath: keyPath, log: log}
	return f, f.read()
}

// Current reads the files, which costs little beside a handshake. While they hold no pair, as halfway through a
// renewal, the last pair stays.
func (f *Files) Current(*tls.ClientHelloInfo) (*tls.Certificate, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	before := f.current
	if err := f.read(); err != nil {
		f.log.Warn("the TLS files have changed, but hold no pair: the last certificate stays", "error", err)
	}
	if f.current != before {
		f.log.Info("the TLS certificate is renewed")
	}
	return f.current, nil
}

func (f *Files) read() error {
	chain, chainErr := os.ReadFile(f.chainPath)
	key, keyErr := os.ReadFile(f.keyPath)
	if f.current != nil && bytes.Equal(chain, f.chain) && bytes.Equal(key, f.key) {
		return nil
	}
	f.chain, f.key = chain, key
	if err := errors.Join(chainErr, keyErr); err != nil {
		return err
	}
	pair, err := tls.X509KeyPair(chain, key)
	if err == nil {
		f.current = &pair
	}
	return err
}
