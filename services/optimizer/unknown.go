package optimizer

import (
	"fmt"
	"strings"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/version"
)

// refuseUnknownFields refuses a request that sets fields of a later release.
// Protobuf would skip them, and the schedule would quietly break a constraint
// that the caller had stated.
func refuseUnknownFields(request proto.Message) error {
	path, number := firstUnknown(request.ProtoReflect())
	if number == 0 {
		return nil
	}
	return invalid.New(strings.TrimPrefix(path, "."),
		msgUnknownField.With(number, version.Version))
}

// firstUnknown returns the number of an unknown field, or 0, with the path of
// the message that holds it.
func firstUnknown(m protoreflect.Message) (path string, number protowire.Number) {
	if raw := m.GetUnknown(); len(raw) > 0 {
		number, _, _ = protowire.ConsumeTag(raw)
		return "", number
	}
	m.Range(func(field protoreflect.FieldDescriptor, value protoreflect.Value) bool {
		visit := func(child protoreflect.Value, index string) bool {
			if path, number = firstUnknown(child.Message()); number != 0 {
				path = "." + string(field.Name()) + index + path
			}
			return number == 0
		}
		isScalarMap := field.IsMap() && field.MapValue().Message() == nil
		switch {
		case field.Message() == nil, isScalarMap:
		case field.IsMap():
			value.Map().Range(func(key protoreflect.MapKey, child protoreflect.Value) bool {
				return visit(child, fmt.Sprintf("[%q]", key.String()))
			})
		case field.IsList():
			for i := 0; i < value.List().Len() && number == 0; i++ {
				visit(value.List().Get(i), fmt.Sprintf("[%d]", i))
			}
		default:
			visit(value, "")
		}
		return number == 0
	})
	return path, number
}
