// Package field declares every key of a case, once. The tables in case.go,
// reservoir.go and plant.go drive:
//
//   - the case reader: the key, the units that it accepts and how it is resampled;
//   - docs/case.schema.json;
//   - the rows, columns and sheets of the one-workbook form, in both languages;
//   - the compiler: the range of each number, and how a series enters the model;
//   - the reason given when a limit holds generation back.
//
// What relates one field to another, such as dead storage lying under the maximum, is
// checked in package compile.
package field

import (
	"cmp"
	"slices"

	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/resample"
	"github.com/tailrace-hydro/tailrace/internal/units"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// An Object is a map of keys in a case file, and a message of the API.
type Object struct {
	// Name is that of its definition in the schema.
	Name   string
	Fields []*Field
	// Required lists the keys that an editor should ask for.
	Required []string
	// Shorthand, if set, is the form of a single value that may stand for the whole map.
	Shorthand Form
}

// A Field is one key of an Object.
type Field struct {
	Key string
	// API names the field of the API's message, if it is not Key. A form that fills one
	// of two fields names the second in OtherAPI.
	API, OtherAPI string
	Form          Form
	// Doc describes the key in the schema.
	Doc string

	// Measure is for a quantity or a series, Shape for a curve, and Of for a map or a
	// list of maps.
	Measure Measure
	Shape   *Shape
	Of      *Object
	// Range bounds a number, or each value of a series.
	Range Range
	// Needed, if set, makes a series compulsory, and tells what to give.
	Needed i18n.Message

	// Label names the field in the workbook. There a series is a column, headed by the
	// label, or by one of Headers if there are any; so is any other labelled key of a user.
	// Saved workbooks are read by these words, so those of a release may never change.
	Label   i18n.Message
	Headers []i18n.Message
	// Note, if set, also gives the field a row on the workbook's first sheet, and stands
	// beside it. LastRow moves that row to the end.
	Note    i18n.Message
	LastRow bool

	// Store carries one value of a series, in the API's unit, into a period of the model.
	// The period's length is already set.
	Store func(p *reservoir.Period, value float64)
	// Limit is set if the field can hold the turbines back.
	Limit *Limit
}

// A Limit ties a row of the model's table of limits to the reason that is given for it.
type Limit struct {
	Kind   reservoir.Limit
	Reason v1.Reason
	Cause  i18n.Message
}

// A Form is the way in which a value is written.
type Form int

// The plain forms. The reader needs nothing but the table to fill the API's field.
const (
	Text Form = iota + 1
	Date
	Dates
	Count
	Boolean
	Number
	Share    // 0.85 or 85 %
	Days     // 1.5, 1.5 days or 36 h
	Choice   // a value of the API's enum
	Quantity // a number with or without its unit
	Storage  // a volume or a level
	Series
	Curve
	Map
	Maps
)

// The forms that depend on another key, or fill one of two fields of the API. They are
// read after the plain ones. A new row of StorageSeries also needs code in package
// compile, and one of FirstPeriods or InTransit in the reader as well.
const (
	Version       Form = iota + Maps + 1
	StorageSeries      // of volumes (API) or of levels (OtherAPI)
	FixedOrCurve       // a quantity (API) or a curve (OtherAPI)
	FirstPeriods       // a series that covers only the first few periods
	InTransit          // such a series (API) or one flow (OtherAPI)
)

// A Measure says which units a value may have, and how a series is carried onto periods.
type Measure struct {
	// Kinds are the kinds of unit allowed. A bare number is of the first, as is the API's.
	Kinds []units.Kind
	// UnitNeeded refuses a bare number, where the case's units would mislead.
	UnitNeeded bool
	// Resampling is for a series.
	Resampling resample.Rule
	// Accrues allows units such as hm3/month, for a series of amounts.
	Accrues bool
	// Daily allows m/day for m, where the key itself says that it is by the day.
	Daily bool
	// Limit is set for a series of limits, in which 0 does not stand for "none".
	Limit bool
}

// In is the measure of a single value of these kinds.
func In(kinds ...units.Kind) Measure { return Measure{Kinds: kinds} }

// amounts is the measure of a series of totals, which may be given as rates.
func amounts(kinds ...units.Kind) Measure {
	return Measure{Kinds: kinds, Resampling: resample.Sum, Accrues: true}
}

// rates is the measure of a series whose mean over a period counts, such as flows or powers.
func rates(kind units.Kind) Measure {
	return Measure{Kinds: []units.Kind{kind}, Resampling: resample.Mean}
}

var (
	water  = amounts(units.Volume, units.Flow)
	energy = amounts(units.Energy, units.Power)
	length = In(units.Level)
	// A limit on the outflow is a flow, but may be given as the volume of each period.
	outflows     = Measure{Kinds: []units.Kind{units.Flow, units.Volume}, Resampling: resample.Mean, Accrues: true, Limit: true}
	dailyChanges = Measure{Kinds: []units.Kind{units.Level}, Resampling: resample.Mean, Daily: true, Limit: true}
	// storages are volumes or levels that hold at a period's end.
	storages = Measure{Kinds: []units.Kind{units.Volume, units.Level}, Resampling: resample.Last, Limit: true}
)

// APIName is the name of the API's field.
func (f *Field) APIName() string { return cmp.Or(f.API, f.Key) }

// Descriptor finds the field in its object's message; nil for a key that only files have.
func (f *Field) Descriptor(m protoreflect.MessageDescriptor) protoreflect.FieldDescriptor {
	return m.Fields().ByName(protoreflect.Name(f.APIName()))
}

// OtherDescriptor is Descriptor for OtherAPI.
func (f *Field) OtherDescriptor(m protoreflect.MessageDescriptor) protoreflect.FieldDescriptor {
	return m.Fields().ByName(protoreflect.Name(f.OtherAPI))
}

// Get returns the field with a key, or nil.
func (o *Object) Get(key string) *Field {
	if i := slices.IndexFunc(o.Fields, func(f *Field) bool { return f.Key == key }); i >= 0 {
		return o.Fields[i]
	}
	return nil
}

// Keys lists the object's keys.
func (o *Object) Keys() []string {
	keys := make([]string, len(o.Fields))
	for i, f := range o.Fields {
		keys[i] = f.Key
	}
	return keys
}

// find returns the first field, in this object or in one within it, that passes a test.
func (o *Object) find(test func(*Field) bool) *Field {
	for _, f := range o.Fields {
		if test(f) {
			return f
		}
		if f.Of != nil {
			if inner := f.Of.find(test); inner != nil {
				return inner
			}
		}
	}
	return nil
}

// KeyOf gives the case file's key for a field of the API.
func KeyOf(api string) string {
	if f := Case.find(func(f *Field) bool { return f.API == api || f.OtherAPI == api }); f != nil {
		return f.Key
	}
	return api
}

// FindLimit returns the limit that passes a test, or nil.
func FindLimit(test func(*Limit) bool) *Limit {
	if f := Case.find(func(f *Field) bool { return f.Limit != nil && test(f.Limit) }); f != nil {
		return f.Limit
	}
	return nil
}
