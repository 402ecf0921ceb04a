package transport

import (
	"context"
	"errors"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

// A status travels in HTTP/2 trailers, and most gRPC clients refuse more than
// 8 KiB of those. Percent-encoding can triple the message, and base64 adds a
// third to the details, which repeat the message.
const (
	maxMessageBytes    = 700
	maxViolationsBytes = 2800
)

// Status gives the status with which a server reports err: InvalidArgument with
// BadRequest field violations for an *invalid.Error, Canceled or
// DeadlineExceeded for a context's error, its own code for a status error (even
// a wrapped one), and Internal for the rest. For nil it is OK.
func Status(err error) *status.Status {
	if bad, ok := errors.AsType[*invalid.Error](err); ok {
		return badRequest(bad)
	}
	if s, ok := status.FromError(err); ok {
		return s
	}
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return status.FromContextError(err)
	}
	return status.New(codes.Internal, clip(err.Error()))
}

func badRequest(bad *invalid.Error) *status.Status {
	var details errdetails.BadRequest
	size := 0
	for _, p := range bad.Problems {
		v := &errdetails.BadRequest_FieldViolation{Field: clip(p.Place), Description: clip(p.Message)}
		if size += len(v.Field) + len(v.Description) + 8; size > maxViolationsBytes {
			details.FieldViolations = append(details.FieldViolations,
				&errdetails.BadRequest_FieldViolation{Description: "there are more problems; mend these and run again"})
			break
		}
		details.FieldViolations = append(details.FieldViolations, v)
	}
	plain := status.New(codes.InvalidArgument, clip(bad.Error()))
	if detailed, err := plain.WithDetails(&details); err == nil {
		return detailed
	}
	return plain
}

func clip(text string) string {
	if len(text) > maxMessageBytes {
		text = text[:maxMessageBytes] + "..."
	}
	return strings.ToValidUTF8(text, "")
}

// FromStatus undoes Status for bad input: it turns an InvalidArgument status
// into an *invalid.Error, and returns any other error as it is.
func FromStatus(err error) error {
	s := status.Convert(err)
	if s.Code() != codes.InvalidArgument {
		return err
	}
	bad := &invalid.Error{}
	for _, detail := range s.Details() {
		if request, ok := detail.(*errdetails.BadRequest); ok {
			for _, v := range request.GetFieldViolations() {
				bad.Problems = append(bad.Problems, invalid.Problem{Place: v.GetField(), Message: v.GetDescription()})
			}
		}
	}
	if len(bad.Problems) == 0 {
		bad.Problems = []invalid.Problem{{Message: s.Message()}}
	}
	return bad
}
