package casereader

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/input/extract"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

type schema = map[string]any

// Schema returns the JSON Schema of case files, made from the tables of keys that
// the reader itself goes by. It tells an editor the keys and the forms of values.
func Schema() ([]byte, error) {
	text, number := schema{"type": "string"}, schema{"type": "number"}
	definitions := schema{
		"text":          schema{"type": []string{"string", "number"}},
		"number":        number,
		"count":         schema{"type": "integer", "minimum": 0},
		"boolean":       schema{"type": "boolean"},
		"date":          text,
		"quantity":      anyOf(number, schema{"type": "string", "pattern": `^\s*[-+−]?\.?[0-9０-９]`}),
		"share":         ref("quantity"),
		"version":       schema{"type": "integer", "minimum": 1, "maximum": Version},
		"step":          schema{"enum": enumWords(v1.Step(0))},
		"shortage":      schema{"enum": enumWords(v1.ShortageOrder(0))},
		"interpolation": schema{"enum": enumWords(v1.Interpolation(0))},
		"head":          schema{"enum": enumWords(v1.Head(0))},
		"discharge":     schema{"enum": enumWords(v1.Discharge(0))},

		"horizon":        object(horizonKeys),
		"units":          object(unitsKeys),
		"scenario":       anyOf(ref("text"), object(scenarioKeys, "name")),
		"reservoir":      object(reservoirKeys, "name"),
		"loss":           object(lossKeys),
		"plant":          object(plantKeys, "capacity"),
		"head_loss":      anyOf(ref("quantity"), object(headLossKeys)),
		"demand":         object(demandKeys, "name", "amount"),
		"observed":       object(observedKeys),
		"series":         anyOf(ref("quantity"), ref("[]quantity"), object(slices.Concat(seriesKeys, tableKeys(true)))),
		"by_scenario":    schema{"type": "object", "additionalProperties": ref("series")},
		"axis":           anyOf(ref("[]quantity"), ref("text"), object(slices.Concat(axisKeys, tableKeys(false)))),
		"level_storage":  object(levelStorageCurve.keys()),
		"capacity_head":  object(capacityCurve.keys()),
		"area":           object(areaCurve.keys()),
		"tailwater":      anyOf(ref("quantity"), object(tailwaterCurve.keys())),
		"spill_capacity": anyOf(ref("quantity"), object(spillCurve.keys())),
	}
	for _, o := range new(extract.Selector).Options() {
		if definitions["table_"+o.Key] = ref("text"); o.Choices != nil {
			definitions["table_"+o.Key] = schema{"enum": o.Choices}
		}
	}
	root := object(caseKeys, "horizon", "reservoirs")
	root["$schema"] = "https://json-schema.org/draft/2020-12/schema"
	root["title"] = "Tailrace case file"
	root["$defs"] = definitions
	data, err := json.MarshalIndent(root, "", "  ")
	return append(data, '\n'), err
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
