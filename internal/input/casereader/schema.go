package casereader

import (
	"encoding/json"
	"slices"
	"strings"

	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/input/extract"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

type schema = map[string]any

// definitions holds the forms of value that a schema refers to, by name.
type definitions schema

// Schema returns the JSON Schema of case files, made from the tables of keys that
// the reader itself goes by. It tells an editor the keys and the forms of values.
func Schema() ([]byte, error) {
	number := schema{"type": "number"}
	defined := definitions{
		"text":          schema{"type": []string{"string", "number"}},
		"number":        number,
		"count":         schema{"type": "integer", "minimum": 0},
		"boolean":       schema{"type": "boolean"},
		"date":          schema{"type": "string"},
		"quantity":      anyOf(number, schema{"type": "string", "pattern": `^\s*[-+−]?\.?[0-9０-９]`}),
		"share":         ref("quantity"),
		"version":       schema{"type": "integer", "minimum": 1, "maximum": field.FileVersion},
		"interpolation": schema{"enum": field.Choices(v1.Interpolation(0).Descriptor())},
		"series":        anyOf(ref("quantity"), ref("[]quantity"), object(slices.Concat(seriesKeys, tableKeys(true)))),
		"by_scenario":   schema{"type": "object", "additionalProperties": ref("series")},
		"axis":          anyOf(ref("[]quantity"), ref("text"), object(slices.Concat(axisKeys, tableKeys(false)))),
	}
	for _, o := range new(extract.Selector).Options() {
		if defined["table_"+o.Key] = ref("text"); o.Choices != nil {
			defined["table_"+o.Key] = schema{"enum": o.Choices}
		}
	}
	root := defined.describe(field.Case, new(v1.Case).ProtoReflect().Descriptor())
	root["$schema"] = "https://json-schema.org/draft/2020-12/schema"
	root["title"] = "Tailrace case file"
	root["$defs"] = defined
	data, err := json.MarshalIndent(root, "", "  ")
	return append(data, '\n'), err
}

// formNames names the definition of each form that is the same for all fields.
var formNames = map[field.Form]string{
	field.Text: "text", field.Date: "date", field.Dates: "[]date", field.Count: "count", field.Boolean: "boolean",
	field.Number: "number", field.Share: "share", field.Days: "quantity",
	field.Quantity: "quantity", field.Storage: "quantity",
	field.Version: "version", field.Series: "series", field.StorageSeries: "series",
	field.FirstPeriods: "series", field.InTransit: "series",
}

// describe gives the schema of an object, and adds the definitions that it needs.
func (d definitions) describe(o *field.Object, message protoreflect.MessageDescriptor) schema {
	keys := make([]key, len(o.Fields))
	for i, f := range o.Fields {
		keys[i] = key{f.Key, d.define(f, f.Descriptor(message)), f.Doc}
	}
	if o.Shorthand != 0 {
		return anyOf(ref(formNames[o.Shorthand]), object(keys, o.Required...))
	}
	return object(keys, o.Required...)
}

// define returns the name of a field's definition, and adds it if it is the field's own.
func (d definitions) define(f *field.Field, api protoreflect.FieldDescriptor) string {
	switch f.Form {
	case field.Choice:
		d[f.Key] = schema{"enum": field.Choices(api.Enum())}
	case field.Curve:
		d[f.Key] = object(curveKeys(f.Shape))
	case field.FixedOrCurve:
		d[f.Key] = anyOf(ref("quantity"), object(curveKeys(f.Shape)))
	case field.Map:
		d[f.Of.Name] = d.describe(f.Of, api.Message())
		return f.Of.Name
	case field.Maps:
		d[f.Of.Name] = d.describe(f.Of, api.Message())
		return "[]" + f.Of.Name
	default:
		return formNames[f.Form]
	}
	return f.Key
}

func ref(form string) schema {
	if item, isList := strings.CutPrefix(form, "[]"); isList {
		return schema{"type": "array", "items": ref(item)}
	}
	return schema{"$ref": "#/$defs/" + form}
}

func anyOf(forms ...schema) schema { return schema{"anyOf": forms} }

func object(keys []key, required ...string) schema {
	properties := schema{}
	for _, k := range keys {
		property := ref(k.form)
		property["description"] = k.doc
		properties[k.name] = property
	}
	s := schema{"type": "object", "properties": properties, "additionalProperties": false}
	if len(required) > 0 {
		s["required"] = required
	}
	return s
}
