package server

import (
	"context"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"time"

	"go.uber.org/zap"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/tailrace-hydro/tailrace/internal/transport"
)

// ListenHTTP opens the port of the --http flag, which Run serves and drains. It
// has the gRPC port's TLS, credentials, address rule and limit on request size.
// A browser may give the token as the password of basic authentication.
func (s *Server) ListenHTTP(address string, handler http.Handler) error {
	return s.listenHTTP("http", "--http", address, handler)
}

func (s *Server) listenHTTP(name, flag, address string, handler http.Handler) error {
	if err := s.access.checkAddress(flag, address); err != nil {
		return err
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return fmt.Errorf("%s: %w", flag, err)
	}
	// There is no write timeout: a response may stream for as long as a job runs.
	web := &http.Server{
		Handler:           s.access.protect(http.MaxBytesHandler(limitBodies(s.config.MaxCalls, handler), transport.MaxRequestBytes)),
		TLSConfig:         s.access.tls.Clone(),
		ReadHeaderTimeout: 10 * time.Second,
		IdleTimeout:       2 * time.Minute,
		ErrorLog:          zap.NewStdLog(s.log),
	}
	serve := web.Serve
	if web.TLSConfig != nil {
		serve = func(l net.Listener) error { return web.ServeTLS(l, "", "") }
	}
	s.ports = append(s.ports, port{name: name, listener: listener, serve: serve, stop: func(ctx context.Context) {
		if web.Shutdown(ctx) != nil {
			_ = web.Close() // Its only error is from closing the listener again.
		}
	}})
	return nil
}

// limitBodies refuses a request with a body, before reading it, while limit such
// requests are in progress. The limit on gRPC calls applies only after decoding.
func limitBodies(limit int, next http.Handler) http.Handler {
	bodies := newCallLimiter(limit)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.ContentLength != 0 {
			if err := bodies.acquire(); err != nil {
				refuse(w, http.StatusTooManyRequests, codes.ResourceExhausted, status.Convert(err).Message())
				return
			}
			defer bodies.release()
		}
		next.ServeHTTP(w, r)
	})
}

// protect refuses callers without credentials, and pages of other sites that act
// through the user's browser.
func (g *accessPolicy) protect(next http.Handler) http.Handler {
	origins := http.NewCrossOriginProtection()
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		token := bearerToken(r.Header.Get("Authorization"))
		if _, password, ok := r.BasicAuth(); ok {
			token = password
		}
		if err := g.checkCredentials(r.TLS, token); err != nil {
			if g.token != "" {
				w.Header().Add("WWW-Authenticate", `Basic realm="Tailrace"`)
				w.Header().Add("WWW-Authenticate", `Bearer realm="Tailrace"`)
			}
			refuse(w, http.StatusUnauthorized, codes.Unauthenticated, err.Error())
			return
		}
		// Against DNS rebinding: any site can point its own name at 127.0.0.1.
		loopbackOnly := !g.insecure && !g.requiresCredentials()
		if loopbackOnly && !transport.IsLoopback(r.Host) {
			refuse(w, http.StatusForbidden, codes.PermissionDenied,
				"without credentials this server answers only to localhost and loopback addresses")
			return
		}
		if err := origins.Check(r); err != nil {
			refuse(w, http.StatusForbidden, codes.PermissionDenied, err.Error())
			return
		}
		next.ServeHTTP(w, r)
	})
}

// refuse answers in the form of the gateway's errors.
func refuse(w http.ResponseWriter, httpStatus int, code codes.Code, message string) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(httpStatus)
	// If this fails the caller has gone.
	_ = json.NewEncoder(w).Encode(map[string]any{"code": code, "message": message})
}
