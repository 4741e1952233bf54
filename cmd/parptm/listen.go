package main

import (
	"context"
	"crypto/tls"
	"net"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/certificate"
	"github.com/parptm/parptm/internal/optional"
)

type accessFlags struct {
	AdminKey             *string  `placeholder:"KEY" help:"The key that manages the teams' keys, and reads the audit log."`
	APIKeys              []string `name:"api-keys" placeholder:"KEY" help:"Planners' keys of the team default."`
	AllowUnauthenticated bool     `help:"Serve beyond loopback without keys."`
	TLSCert              string   `name:"tls-cert" placeholder:"FILE" help:"Serve HTTPS with this PEM chain. It is read again when it changes."`
	TLSKey               string   `name:"tls-key" placeholder:"FILE" help:"The certificate's private key."`
}

func (f accessFlags) keys() (admin string, planners []string, _ error) {
	for _, key := range f.APIKeys {
		planners = append(planners, strings.TrimSpace(key))
	}
	admin = strings.TrimSpace(optional.Value(f.AdminKey))
	switch {
	case slices.Contains(planners, ""):
		return "", nil, invalid("--api-keys has an empty key")
	case f.AdminKey != nil && admin == "":
		return "", nil, invalid("--admin-key is empty")
	case slices.Contains(planners, admin):
		return "", nil, invalid("--admin-key is also one of --api-keys: give it a value of its own")
	default:
		return admin, planners, nil
	}
}

func (s *service) listen(ctx context.Context, address string, access accessFlags) (err error) {
	s.web.AnyHost = access.AllowUnauthenticated
	s.web.AdminKey, s.web.APIKeys, err = access.keys()
	if err != nil {
		return err
	}
	resolved, err := net.ResolveTCPAddr("tcp", address)
	if err != nil {
		return invalid("cannot listen on %q: %v", address, err)
	}
	if !resolved.IP.IsLoopback() && s.web.AdminKey == "" && len(s.web.APIKeys) == 0 && !access.AllowUnauthenticated {
		return invalid(
			"%s is open to the network: give --admin-key or --api-keys, or --allow-unauthenticated if something else guards it",
			address,
		)
	}
	encryption, err := s.encryption(access)
	if err != nil {
		return err
	}

	s.listener, err = new(net.ListenConfig).Listen(ctx, "tcp", resolved.String())
	if err != nil {
		return err
	}
	s.url = "http://" + s.listener.Addr().String()
	if encryption != nil {
		s.listener, s.url = tls.NewListener(s.listener, encryption), "https://"+s.listener.Addr().String()
	}
	return nil
}

// encryption is nil for plain HTTP.
func (s *service) encryption(access accessFlags) (*tls.Config, error) {
	switch {
	case access.TLSCert == "" && access.TLSKey == "":
		return nil, nil
	case access.TLSCert == "" || access.TLSKey == "":
		return nil, invalid("give both --tls-cert and --tls-key")
	}
	files, err := certificate.Open(access.TLSCert, access.TLSKey, s.log)
	if err != nil {
		return nil, invalid("--tls-cert and --tls-key: %v", err)
	}
	return &tls.Config{GetCertificate: files.Current, NextProtos: []string{"http/1.1"}}, nil
}
