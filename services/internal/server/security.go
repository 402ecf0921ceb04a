package server

import (
	"crypto/sha256"
	"crypto/subtle"
	"crypto/tls"
	"errors"
	"net"
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/transport"
)

// Security says whom a server answers. The zero value answers anyone, and so
// may listen on loopback only.
type Security struct {
	// CertFile and KeyFile turn TLS on.
	CertFile, KeyFile string
	// ClientCAFile holds the authorities of the certificates that callers must
	// present.
	ClientCAFile string
	// Token must come with every call. TokenFile, if set, replaces it.
	Token     transport.Secret
	TokenFile string
	// Insecure allows any address without the above.
	Insecure bool
}

// A accessPolicy is a Security with its files read.
type accessPolicy struct {
	tls      *tls.Config // nil without TLS
	token    transport.Secret
	insecure bool
}

func (s Security) load() (*accessPolicy, error) {
	token, err := transport.ReadToken("--token-file", s.TokenFile, s.Token)
	if err != nil {
		return nil, err
	}
	g := &accessPolicy{token: token, insecure: s.Insecure}
	if s.CertFile == "" && s.KeyFile == "" {
		if s.ClientCAFile != "" {
			return nil, invalid.New("--client-ca", msgClientCANeedsTLS)
		}
		return g, nil
	}
	current, err := transport.WatchKeyPair("--tls-cert and --tls-key", s.CertFile, s.KeyFile)
	if err != nil {
		return nil, err
	}
	g.tls = &tls.Config{
		MinVersion:     tls.VersionTLS12,
		GetCertificate: func(*tls.ClientHelloInfo) (*tls.Certificate, error) { return current(), nil },
	}
	if s.ClientCAFile != "" {
		// Health needs no certificate, so checkCredentials requires it, not the handshake.
		g.tls.ClientAuth = tls.VerifyClientCertIfGiven
		if g.tls.ClientCAs, err = transport.ReadCA("--client-ca", s.ClientCAFile); err != nil {
			return nil, err
		}
	}
	return g, nil
}

func (g *accessPolicy) requiresCertificate() bool { return g.tls != nil && g.tls.ClientCAs != nil }

func (g *accessPolicy) requiresCredentials() bool { return g.token != "" || g.requiresCertificate() }

// isProtected reports whether the server has TLS and also requires credentials.
func (g *accessPolicy) isProtected() bool { return g.tls != nil && g.requiresCredentials() }

// checkAddress refuses an address that would expose an unprotected server.
func (g *accessPolicy) checkAddress(flag, address string) error {
	if _, _, err := transport.SplitAddress(flag, address); err != nil {
		return err
	}
	if g.insecure || transport.IsLoopback(address) || g.isProtected() {
		return nil
	}
	return invalid.New(flag, msgNeedsTLS.With(address))
}

// checkCredentials checks a caller's connection and token. A server that is given both a
// token and client authorities demands both.
func (g *accessPolicy) checkCredentials(connection *tls.ConnectionState, token string) error {
	if g.requiresCertificate() && (connection == nil || len(connection.VerifiedChains) == 0) {
		return errors.New("this server needs a client certificate")
	}
	if g.token == "" {
		return nil
	}
	if token == "" {
		return errors.New(`this server needs a token, sent as "authorization: Bearer TOKEN"`)
	}
	// Digests have one length, so the time taken tells nothing of the token.
	got, want := sha256.Sum256([]byte(token)), sha256.Sum256([]byte(g.token))
	if subtle.ConstantTimeCompare(got[:], want[:]) != 1 {
		return errors.New("the token is wrong")
	}
	return nil
}

// bearerToken returns the token in an authorization header, or "".
func bearerToken(header string) string {
	if scheme, token, _ := strings.Cut(header, " "); strings.EqualFold(scheme, "bearer") {
		return token
	}
	return ""
}

// localAddress gives the address at which this machine reaches a listener.
func localAddress(listen string) string {
	host, port, err := net.SplitHostPort(listen)
	if err == nil && (host == "" || net.ParseIP(host).IsUnspecified()) {
		return net.JoinHostPort("127.0.0.1", port)
	}
	return listen
}
