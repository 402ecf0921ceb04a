package compile

import (
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/tailrace-hydro/tailrace/internal/curve"
	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// checked holds the fields of one message that package field tells how to check, by
// their keys. One that is absent or faulty reads as zero.
type checked struct {
	object  *field.Object
	numbers map[string]float64
	series  map[string]series
	// points holds the curves as they were tabulated, and curves those and fixed values.
	points map[string]curve.Points
	curves map[string]*reservoir.Curve
}

// checkFields makes every check that looks at one field alone. The fields of the
// messages within m are left to a call of their own.
func (c *compiler) checkFields(place string, m proto.Message, object *field.Object) checked {
	out := checked{object, map[string]float64{}, map[string]series{}, map[string]curve.Points{}, map[string]*reservoir.Curve{}}
	message := m.ProtoReflect()
	for _, f := range object.Fields {
		descriptor := f.Descriptor(message.Descriptor())
		if descriptor == nil { // a key of files alone
			continue
		}
		at, value, given := place+"."+f.APIName(), message.Get(descriptor), message.Has(descriptor)
		switch {
		case f.Form == field.FixedOrCurve:
			out.curves[f.Key] = c.fixedOrCurve(place, message, f)
		case f.Form == field.Series && !given && !f.Needed.IsZero():
			c.bad.Add(at, msgMissing.With(f.Needed))
		case !given:
		case f.Form == field.Number, f.Form == field.Share, f.Form == field.Days, f.Form == field.Quantity:
			out.numbers[f.Key] = f.Range.Check(&c.bad, at, value.Float())
		case f.Form == field.Choice:
			field.CheckEnum(&c.bad, at, descriptor.Enum(), value.Enum())
		case f.Form == field.Series:
			out.series[f.Key] = c.series(at, as[*v1.Series](value), f.Range)
		case f.Form == field.Curve:
			out.points[f.Key] = curve.Tabulate(&c.bad, at, as[*v1.Curve](value), f.Shape)
			out.curves[f.Key] = out.points[f.Key].Curve()
		}
	}
	return out
}

// fixedOrCurve reads a pair of fields of which at most one may be given.
func (c *compiler) fixedOrCurve(place string, m protoreflect.Message, f *field.Field) *reservoir.Curve {
	fixed, varying := f.Descriptor(m.Descriptor()), f.OtherDescriptor(m.Descriptor())
	switch {
	case m.Has(fixed):
		if m.Has(varying) {
			c.bad.Add(place+"."+f.OtherAPI, msgCurveBesideFixed)
		}
		return curve.Constant(f.Shape.Range.Check(&c.bad, place+"."+f.API, m.Get(fixed).Float()))
	case m.Has(varying):
		return curve.Tabulate(&c.bad, place+"."+f.OtherAPI, as[*v1.Curve](m.Get(varying)), f.Shape).Curve()
	}
	return nil
}

// given lists those of some fields, named as in the API, that a message has.
func given(m proto.Message, names ...string) (found []string) {
	message := m.ProtoReflect()
	for _, name := range names {
		if message.Has(message.Descriptor().Fields().ByName(protoreflect.Name(name))) {
			found = append(found, name)
		}
	}
	return found
}

// refuse notes a fault at each of some fields that the message at a place has.
func (c *compiler) refuse(place string, m proto.Message, fault i18n.Message, names ...string) {
	for _, name := range given(m, names...) {
		c.bad.Add(place+"."+name, fault)
	}
}

// as gives a field's value the type that its form stands for.
func as[M proto.Message](value protoreflect.Value) M {
	m, _ := value.Message().Interface().(M) // the tests of package field hold each form to its type
	return m
}

// store carries the series of one scenario into its periods.
func (fields checked) store(periods []reservoir.Period, scenario int) {
	for _, f := range fields.object.Fields {
		if values := fields.series[f.Key]; values.given() {
			for t := range periods {
				f.Store(&periods[t], values.at(scenario, t))
			}
		}
	}
}
