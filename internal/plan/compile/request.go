package compile

import (
	"slices"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// CheckEnum returns an error if e is a number that its enum does not name.
func CheckEnum(place string, e protoreflect.Enum) error {
	var bad invalid.List
	field.CheckEnum(&bad, place, e.Descriptor(), e.Number())
	return bad.Err()
}

// CheckShare returns an error unless a CVaR share is unset or in (0, 1].
func CheckShare(place string, share float64) error {
	if inRange := share >= field.Smallest && share <= 1; share != 0 && !inRange {
		return invalid.New(place, msgBadWorstShare.With(share))
	}
	return nil
}

// CheckTargets checks that every target is finite and not negative.
func CheckTargets(place string, targets []float64) error {
	for _, v := range targets {
		if ok := v >= 0 && v <= field.Largest; !ok {
			var bad invalid.List
			field.NotNegative.CheckAll(&bad, place, targets)
			return bad.Err()
		}
	}
	return nil
}

// Select returns the index of the named scenario, or of all if the name is empty.
func (c *Case) Select(place, name string) ([]int, error) {
	if name != "" {
		i := slices.Index(c.Scenarios, name)
		if i < 0 {
			return nil, invalid.New(place, msgNoSuchScenario.With(name, sample(c.Scenarios)))
		}
		return []int{i}, nil
	}
	all := make([]int, len(c.Scenarios))
	for i := range all {
		all[i] = i
	}
	return all, nil
}

// Narrow returns the source case with scenario i alone, sharing its numbers.
func (c *Case) Narrow(i int) *v1.Case {
	if len(c.Scenarios) == 1 {
		return c.Source
	}
	narrowed, _ := narrow(c.Source, c.Scenarios[i]).(*v1.Case) // narrow keeps a message's type
	narrowed.Scenarios = []*v1.Scenario{{Name: c.Scenarios[i]}}
	return narrowed
}

func narrow(m proto.Message, scenario string) proto.Message {
	if s, ok := m.(*v1.Series); ok {
		if own, ok := s.GetByScenario()[scenario]; ok {
			return own
		}
		return s
	}
	inner := func(v protoreflect.Value) protoreflect.Value {
		return protoreflect.ValueOfMessage(narrow(v.Message().Interface(), scenario).ProtoReflect())
	}
	out := m.ProtoReflect().New()
	m.ProtoReflect().Range(func(fd protoreflect.FieldDescriptor, v protoreflect.Value) bool {
		switch {
		case fd.Message() == nil:
			out.Set(fd, v)
		case fd.Name() == "scenarios": // the caller sets these
		case fd.IsList():
			list := out.Mutable(fd).List()
			for i := range v.List().Len() {
				list.Append(inner(v.List().Get(i)))
			}
		default:
			out.Set(fd, inner(v))
		}
		return true
	})
	return out.Interface()
}
