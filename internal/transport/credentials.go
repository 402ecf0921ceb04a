package transport

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"net"
	"os"
	"strconv"
	"strings"
	"sync/atomic"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

// Credentials say how a client trusts a server and proves itself. The zero
// value reaches loopback only, in plain text.
type Credentials struct {
	// CAFile holds the PEM certificates that sign the server's. Default: the
	// system's.
	CAFile string
	// ServerName is the name in the server's certificate. Default: the host.
	ServerName string
	// CertFile and KeyFile hold a client certificate and its key, as PEM.
	CertFile, KeyFile string
	// Token is sent with every call. TokenFile, if set, replaces it.
	Token     Secret
	TokenFile string
	// Insecure allows any address without TLS or proof of identity.
	Insecure bool

	// flagPrefix makes errors name the flags that were registered.
	flagPrefix string
}

// Check reports, as an *invalid.Error, why c may not be used for HOST:PORT: a
// file cannot be read, or the address is not loopback and c has neither a
// token, nor a certificate, nor Insecure.
func (c Credentials) Check(address string) error {
	_, err := c.dialOptions(address)
	return err
}

func (c Credentials) dialOptions(address string) ([]grpc.DialOption, error) {
	if _, _, err := SplitAddress("", address); err != nil {
		return nil, err
	}
	token, err := ReadToken(c.flag("token-file"), c.TokenFile, c.Token)
	if err != nil {
		return nil, err
	}
	plainAllowed := c.Insecure || IsLoopback(address)
	if !plainAllowed && token == "" && c.CertFile == "" {
		return nil, invalid.New("", msgNeedsTLS.With(address, c.flag("token-file"), c.flag("client-cert")))
	}
	creds := insecure.NewCredentials()
	tlsRequested := cmp.Or(c.CAFile, c.ServerName, c.CertFile, c.KeyFile) != ""
	if !plainAllowed || tlsRequested {
		config, err := c.tlsConfig()
		if err != nil {
			return nil, err
		}
		creds = credentials.NewTLS(config)
	}
	options := []grpc.DialOption{grpc.WithTransportCredentials(creds)}
	if c.ServerName != "" {
		options = append(options, grpc.WithAuthority(c.ServerName))
	}
	if token != "" {
		options = append(options, grpc.WithPerRPCCredentials(bearer{token}))
	}
	return options, nil
}

func (c Credentials) tlsConfig() (*tls.Config, error) {
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	if c.CAFile != "" {
		var err error
		if config.RootCAs, err = ReadCA(c.flag("tls-ca"), c.CAFile); err != nil {
			return nil, err
		}
	}
	if c.CertFile != "" || c.KeyFile != "" {
		current, err := WatchKeyPair(c.flag("client-cert")+" and "+c.flag("client-key"), c.CertFile, c.KeyFile)
		if err != nil {
			return nil, err
		}
		config.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) { return current(), nil }
	}
	return config, nil
}

func (c Credentials) flag(name string) string { return "--" + c.flagPrefix + name }

// bearer sends a token. Whether it may go without TLS is settled by Check.
type bearer struct{ token Secret }

func (b bearer) GetRequestMetadata(context.Context, ...string) (map[string]string, error) {
	return map[string]string{"authorization": "Bearer " + string(b.token)}, nil
}

func (bearer) RequireTransportSecurity() bool { return false }

// A Secret is text that prints as "[secret]", so that it cannot reach a log.
type Secret string

// String hides the secret.
func (Secret) String() string { return "[secret]" }

// GoString hides the secret from %#v.
func (s Secret) GoString() string { return s.String() }

// MarshalText hides the secret from encoders.
func (s Secret) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// SplitAddress splits HOST:PORT. Its error is an *invalid.Error at place.
func SplitAddress(place, address string) (host, port string, err error) {
	host, port, err = net.SplitHostPort(address)
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	if err != nil || strings.ContainsAny(host, "/ ") {
		return "", "", invalid.New(place, msgNotAnAddress.With(address))
	}
	return host, port, nil
}

// ReadToken returns the token in file or, if file is "", the given one, less
// the white space around it.
func ReadToken(place, file string, given Secret) (Secret, error) {
	text := string(given)
	if file != "" {
		data, err := os.ReadFile(file)
		if err != nil {
			return "", invalid.New(place, i18n.Of(err))
		}
		text = string(data)
	} else if text == "" {
		return "", nil
	}
	text = strings.TrimSpace(text)
	if text == "" || strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return "", invalid.New(place, msgMalformedToken)
	}
	return Secret(text), nil
}

// ReadCA reads a PEM file of certificate authorities.
func ReadCA(place, file string) (*x509.CertPool, error) {
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, invalid.New(place, i18n.Of(err))
	}
	pool := x509.NewCertPool()
	if !pool.AppendCertsFromPEM(data) {
		return nil, invalid.New(place, msgNoCertificate.With(file))
	}
	return pool, nil
}

// WatchKeyPair reads a certificate and its key. The function it returns reads
// them again, so that a renewed certificate needs no restart; while the files
// are half written it gives the last good pair.
func WatchKeyPair(place, certFile, keyFile string) (current func() *tls.Certificate, err error) {
	if certFile == "" || keyFile == "" {
		return nil, invalid.New(place, msgCertificateWithoutKey)
	}
	first, err := tls.LoadX509KeyPair(certFile, keyFile)
	if err != nil {
		return nil, invalid.New(place, i18n.Of(err))
	}
	var last atomic.Pointer[tls.Certificate]
	last.Store(&first)
	return func() *tls.Certificate {
		if pair, err := tls.LoadX509KeyPair(certFile, keyFile); err == nil {
			last.Store(&pair)
		}
		return last.Load()
	}, nil
}
