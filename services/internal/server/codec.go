package server

import (
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/encoding"
	protocodec "google.golang.org/grpc/encoding/proto"
	"google.golang.org/grpc/mem"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/tailrace-hydro/tailrace/internal/transport"
)

// Two bytes on the wire make an empty message, which takes hundreds in memory.
// So a request's nested messages and listed strings are counted before it is
// decoded. One scenario's series, of which a valid case may have millions, is not
// counted if it is long enough to hold a name and a number.
const (
	maxDepth       = 32
	minSeriesBytes = 14
)

// A request is a message to be received, and why it was refused. The reason
// travels here because gRPC reports every error of a codec as Internal.
type request struct {
	message proto.Message
	refusal error
}

// receive fills in a service's message through gRPC's receiving function.
func receive(from func(any) error, message any) error {
	r := request{message: message.(proto.Message)}
	if err := from(&r); err != nil {
		return err
	}
	return r.refusal
}

// A countedStream receives its messages as requests.
type countedStream struct{ grpc.ServerStream }

func (s countedStream) RecvMsg(message any) error { return receive(s.ServerStream.RecvMsg, message) }

// countingCodec is the protobuf codec, with the limit on requests.
type countingCodec struct{ encoding.CodecV2 }

func newCodec() countingCodec { return countingCodec{encoding.GetCodecV2(protocodec.Name)} }

func (c countingCodec) Unmarshal(data mem.BufferSlice, into any) error {
	r, ok := into.(*request)
	if !ok {
		return c.CodecV2.Unmarshal(data, into)
	}
	buffer := data.MaterializeToBuffer(mem.DefaultBufferPool())
	defer buffer.Free()
	if countParts(buffer.ReadOnlyData(), r.message.ProtoReflect().Descriptor(), 0) > transport.MaxRequestParts {
		r.refusal = status.Errorf(codes.ResourceExhausted,
			"the request has too many parts: the limit is %d messages and listed names, nested at most %d deep",
			transport.MaxRequestParts, maxDepth)
	} else if err := proto.Unmarshal(buffer.ReadOnlyData(), r.message); err != nil {
		r.refusal = status.Errorf(codes.InvalidArgument, "the request cannot be decoded: %v", err)
	}
	return nil
}

// countParts stops once past transport.MaxRequestParts, and leaves malformed data to the decoder.
func countParts(data []byte, message protoreflect.MessageDescriptor, depth int) (parts int) {
	if depth > maxDepth {
		return transport.MaxRequestParts + 1
	}
	for len(data) > 0 && parts <= transport.MaxRequestParts {
		number, kind, length := protowire.ConsumeField(data)
		if length < 0 {
			break
		}
		if field := message.Fields().ByNumber(number); field != nil && kind == protowire.BytesType {
			if nested := field.Message(); nested != nil {
				_, _, tag := protowire.ConsumeTag(data)
				body, _ := protowire.ConsumeBytes(data[tag:])
				within := countParts(body, nested, depth+1)
				if isSeries := field.IsMap() && within == 1 && len(body) >= minSeriesBytes; !isSeries {
					parts += 1 + within
				}
			} else if field.IsList() && field.Kind() == protoreflect.StringKind {
				parts++
			}
		}
		data = data[length:]
	}
	return parts
}
