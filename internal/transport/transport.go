// Package transport holds what both ends of a Tailrace gRPC connection must
// agree on: credentials, keepalive, message size, the run id and how errors
// travel.
package transport

import (
	"context"
	"fmt"
	"math"
	"net"
	"net/netip"
	"strings"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/metadata"
)

const (
	// MaxRequestBytes is the largest message that a server accepts.
	MaxRequestBytes = 64 << 20
	// MaxRequestParts bounds the nested messages of a request, its series aside.
	MaxRequestParts = 1_000_000
	// MaxResultBytes bounds a result that a server makes. SQLite stores no value
	// over 1e9 bytes, and gRPC sends no message over 2 GiB.
	MaxResultBytes = 900 << 20
	// PingInterval is how long a client lets a connection lie silent before it
	// pings. Servers must allow it, or they hang up with too_many_pings.
	PingInterval = 10 * time.Second
	// PingTimeout is how long either side waits for the answer to a ping.
	PingTimeout = 10 * time.Second
	// WindowBytes is the flow-control window of streams and connections. With a
	// fixed one gRPC does not follow each small message with a ping to size it.
	WindowBytes = 4 << 20
	// RunIDHeader is the metadata key of the run id.
	RunIDHeader = "tailrace-run-id"
)

// Dial returns a connection to HOST:PORT, which connects on first use. It
// refuses, with an *invalid.Error, what c.Check refuses.
func Dial(address string, c Credentials, options ...grpc.DialOption) (*grpc.ClientConn, error) {
	secure, err := c.dialOptions(address)
	if err != nil {
		return nil, err
	}
	// gRPC's own back-off grows to two minutes, long after a server is back.
	retry := backoff.DefaultConfig
	retry.BaseDelay, retry.MaxDelay = 100*time.Millisecond, 2*time.Second
	all := append(ClientOptions(),
		grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: PingInterval, Timeout: PingTimeout}),
		grpc.WithStaticStreamWindowSize(WindowBytes), grpc.WithStaticConnWindowSize(WindowBytes),
		grpc.WithConnectParams(grpc.ConnectParams{Backoff: retry, MinConnectTimeout: 5 * time.Second}),
	)
	all = append(append(all, secure...), options...)
	// Passthrough leaves the name to the system's resolver, and makes no TXT
	// look-up for a service config.
	conn, err := grpc.NewClient("passthrough:///"+address, all...)
	if err != nil {
		return nil, fmt.Errorf("connect to %s: %w", address, err)
	}
	return conn, nil
}

// ClientOptions are the options of any connection, even one within a process:
// it takes results of any size, and sends the context's run id.
func ClientOptions() []grpc.DialOption {
	return []grpc.DialOption{
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(math.MaxInt32)),
		grpc.WithChainUnaryInterceptor(func(ctx context.Context, method string, in, out any,
			conn *grpc.ClientConn, next grpc.UnaryInvoker, options ...grpc.CallOption) error {
			return next(sendRunID(ctx), method, in, out, conn, options...)
		}),
		grpc.WithChainStreamInterceptor(func(ctx context.Context, desc *grpc.StreamDesc, conn *grpc.ClientConn,
			method string, next grpc.Streamer, options ...grpc.CallOption) (grpc.ClientStream, error) {
			return next(sendRunID(ctx), desc, conn, method, options...)
		}),
	}
}

// IsLoopback reports whether HOST:PORT, or a bare host, can only mean this
// machine. It looks no name up.
func IsLoopback(address string) bool {
	host, _, err := net.SplitHostPort(address)
	if err != nil {
		host = strings.Trim(address, "[]")
	}
	ip, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && ip.IsLoopback()
}

type runIDKey struct{}

// WithRunID names the run that ctx belongs to. Calls made with the context
// carry the id, so that it appears in the logs of both services.
func WithRunID(ctx context.Context, id string) context.Context {
	return context.WithValue(ctx, runIDKey{}, id)
}

// RunID returns the context's run id, or "".
func RunID(ctx context.Context) string {
	id, _ := ctx.Value(runIDKey{}).(string)
	return id
}

func sendRunID(ctx context.Context) context.Context {
	if id := RunID(ctx); id != "" {
		return metadata.AppendToOutgoingContext(ctx, RunIDHeader, id)
	}
	return ctx
}
