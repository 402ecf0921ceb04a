package client

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/tailrace-hydro/tailrace/internal/transport"
)

// A callError is a gRPC status in words fit for a user, which also unwraps to
// the error that the same call would have given in-process.
type callError struct {
	status *status.Status
	text   string
	cause  error
}

func (e *callError) Error() string              { return e.text }
func (e *callError) Unwrap() error              { return e.cause }
func (e *callError) GRPCStatus() *status.Status { return e.status }

// wrapError turns the error of a call made with ctx into a *callError.
func (c *Client) wrapError(ctx context.Context, err error) error {
	if err == nil {
		return nil
	}
	s := status.Convert(err)
	e := &callError{status: s, text: s.Message()}
	switch s.Code() {
	case codes.InvalidArgument:
		e.cause = transport.FromStatus(err)
		e.text = e.cause.Error()
	case codes.Canceled:
		e.cause = ctx.Err()
	case codes.DeadlineExceeded:
		// The server may notice the deadline a moment before ctx does.
		e.cause = context.DeadlineExceeded
	case codes.Unavailable, codes.Unauthenticated, codes.PermissionDenied:
		e.text = "optimizer at " + c.address + ": " + s.Message()
	case codes.Unimplemented:
		e.text = c.address + " is not a Tailrace optimizer that knows this call: " + s.Message()
	}
	return e
}
