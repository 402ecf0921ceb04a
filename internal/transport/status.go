package transport

import (
	"context"
	"errors"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// A status travels in HTTP/2 trailers, and most gRPC clients refuse more than
// 8 KiB of those. Percent-encoding can triple the message, and base64 adds a
// third to the details, which repeat the message.
const (
	maxMessageBytes = 700
	maxDetailsBytes = 2900
)

// Status gives the status with which a server reports err: InvalidArgument with
// BadRequest and ProblemPhrases details for an *invalid.Error, Canceled or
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
	return status.New(codes.Internal, truncate(err.Error()))
}

func badRequest(bad *invalid.Error) *status.Status {
	violations, phrases := &errdetails.BadRequest{}, &v1.ProblemPhrases{}
	add := func(violation *errdetails.BadRequest_FieldViolation, phrase *v1.Phrase) {
		violations.FieldViolations = append(violations.FieldViolations, violation)
		phrases.Descriptions = append(phrases.Descriptions, phrase)
	}
	bytesLeft := maxDetailsBytes
	for i, fault := range invalid.Faults(bad) {
		violation := &errdetails.BadRequest_FieldViolation{
			Field:       truncate(bad.Problems[i].Place),
			Description: truncate(bad.Problems[i].Message),
		}
		phrase := toPhrase(fault.Message)
		const framing = 6 // bytes around the two
		size := proto.Size(violation) + proto.Size(phrase) + framing
		if size > bytesLeft && i > 0 {
			add(&errdetails.BadRequest_FieldViolation{Description: invalid.MoreProblems.English()}, toPhrase(invalid.MoreProblems))
			break
		}
		if size > bytesLeft { // the first problem always goes, if only in English
			phrase = &v1.Phrase{}
		}
		add(violation, phrase)
		bytesLeft -= size
	}
	plain := status.New(codes.InvalidArgument, truncate(bad.Error()))
	if detailed, err := plain.WithDetails(violations, phrases); err == nil {
		return detailed
	}
	return plain
}

func truncate(text string) string {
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
	var violations []*errdetails.BadRequest_FieldViolation
	var phrases []*v1.Phrase
	for _, detail := range s.Details() {
		switch detail := detail.(type) {
		case *errdetails.BadRequest:
			violations = append(violations, detail.GetFieldViolations()...)
		case *v1.ProblemPhrases:
			phrases = detail.GetDescriptions()
		}
	}
	if len(violations) == 0 {
		return invalid.New("", i18n.Verbatim(s.Message()))
	}
	faults := make([]invalid.Fault, len(violations))
	for i, v := range violations {
		faults[i] = invalid.Fault{Place: i18n.Verbatim(v.GetField()), Message: i18n.Verbatim(v.GetDescription())}
		if i < len(phrases) { // a server of release 0.1.0 sends none
			if message, ok := fromPhrase(phrases[i], 0); ok && matchesDescription(message, v.GetDescription()) {
				faults[i].Message = message
			}
		}
	}
	return invalid.From(faults...)
}

// matchesDescription reports whether our English for a server's message is the server's own.
// If not, the server is of a version in which that id means something else.
func matchesDescription(message i18n.Message, description string) bool {
	return truncate(message.English()) == description
}
