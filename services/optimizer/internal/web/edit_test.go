package web

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/input/starter"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	"github.com/tailrace-hydro/tailrace/internal/testutil/synthetic"
	"github.com/tailrace-hydro/tailrace/internal/units"
	"github.com/tailrace-hydro/tailrace/internal/words"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/casefile"
)

const (
	lake = "case.reservoirs[0]"
	may  = lake + ".plan_kwh.values[4]"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func exampleCase(t *testing.T) *v1.Case {
	t.Helper()
	c, err := casefile.LoadFS(starter.Files(i18n.English), starter.CaseFile)
	check(t, err)
	return c
}

func gridOf(t *testing.T, c *v1.Case) *grid {
	t.Helper()
	compiled, err := compile.New(proto.CloneOf(c), v1.Discharge_DISCHARGE_UNSPECIFIED)
	check(t, err)
	return newGrid(compiled, i18n.English)
}

// edited returns a copy of c with the draft's edits.
func edited(t *testing.T, c *v1.Case, d draft) (*v1.Case, *checkResult) {
	t.Helper()
	g := gridOf(t, c)
	v, err := d.apply(g)
	check(t, err)
	return g.source, v
}

func TestAnEditChangesItsCellAlone(t *testing.T) {
	for text, want := range map[string]float64{
		"1234.5": 1234.5, "1,234.5": 1234.5, "１，２３４．５": 1234.5, "1\u00a0234": 1234, "1,234": 1234,
		"1.2E+03": 1200, "0": 0, "0.123456789012": 0.123456789012,
	} {
		expected := exampleCase(t)
		got, v := edited(t, expected, draft{Edits: map[string]string{may: text}})
		expected.GetReservoirs()[0].GetPlanKwh().Values[4] = want * 1e4
		if len(v.Problems) > 0 || !proto.Equal(got, expected) {
			t.Fatalf("%q: %v, plan %v", text, v.Problems, got.GetReservoirs()[0].GetPlanKwh())
		}
		// The page puts the echo in the cell, and sends it with the next edit.
		resent := draft{Edits: map[string]string{may: *v.Read[may]}, DecimalCommas: true}
		if again, _ := edited(t, exampleCase(t), resent); !proto.Equal(again, expected) {
			t.Errorf("%q is echoed as %q, which reads otherwise", text, *v.Read[may])
		}
	}
}

func TestABadCellIsNamedAndNeverZero(t *testing.T) {
	c := exampleCase(t)
	for text, want := range map[string]string{
		"": "is empty", "\u3000": "is empty", "-": "not a number", "4I0": "not a number", "#N/A": "not a number",
		"NaN": "not a number", "1e999": "not a number", "12%": "not a number", "5 GWh": "in 10⁴ kWh", "(5)": "not a number",
		"1,2,3": "not a number", "1,5": "decimal mark", "1.234,5": "decimal mark",
		"−5": "negative", "1e17": "too large", "1e308": "too large",
	} {
		_, v := edited(t, c, draft{Edits: map[string]string{may: text}})
		if len(v.Problems) != 1 || v.Problems[0].Cell != may || !strings.Contains(v.Problems[0].Message, want) || len(v.Derived) > 0 {
			t.Errorf("%q: got %+v, want %q at the cell", text, v.Problems, want)
		}
	}
	if _, v := edited(t, c, draft{Edits: map[string]string{lake + ".plan_kwh.values[12]": "1"}}); len(v.Problems) != 1 {
		t.Errorf("an edit beyond the horizon: %+v", v.Problems)
	}
}

func TestACommaIsNotGuessedAmongDecimalCommas(t *testing.T) {
	for name, d := range map[string]draft{
		"by the locale":  {Edits: map[string]string{may: "1,234"}, DecimalCommas: true},
		"by a neighbour": {Edits: map[string]string{may: "1,234", lake + ".plan_kwh.values[5]": "1,23"}},
	} {
		if _, v := edited(t, exampleCase(t), d); len(v.Problems) != len(d.Edits) {
			t.Errorf("%s: %+v", name, v.Problems)
		}
	}
}

func TestPastingBackWhatIsShownKeepsEveryBit(t *testing.T) {
	for seed := range uint64(40) {
		c := synthetic.Any(seed)
		c.Units = &v1.Units{Volume: "TAF", Energy: "GWh", Level: "ft"}
		edits := map[string]string{}
		for _, d := range gridOf(t, c).Reservoirs {
			for _, cell := range d.Start {
				edits[cell.ID] = cell.Text
			}
			for _, col := range d.Columns {
				for i, text := range col.Texts {
					edits[fmt.Sprintf("%s.values[%d]", col.ID, i)] = strings.ReplaceAll(text, ",", "")
					x, _ := spreadsheet.ParseNumber(text, spreadsheet.Point)
					if math.Abs(x*col.unit.SI-col.values[i]) > 5.1e-6*math.Abs(col.values[i]) {
						t.Fatalf("seed %d: %v is shown as %s %s", seed, col.values[i], text, col.Unit)
					}
				}
			}
		}
		if got, v := edited(t, c, draft{Edits: edits}); len(edits) == 0 || len(v.Problems) > 0 || !proto.Equal(got, c) {
			t.Fatalf("seed %d: %d edits changed the case; %+v", seed, len(edits), v.Problems)
		}
	}
}

func TestATinyValueIsNotShownAsZero(t *testing.T) {
	got := formatColumn([]float64{1234.5, 2, 0, 1.5e-9}, units.Volume.Base())
	if want := "1,234.5 2.0 0.0 0.0000000015"; strings.Join(got, " ") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}

func TestEditingOneScenarioOfAConstant(t *testing.T) {
	const dry = `very "dry".values[1]`
	c := exampleCase(t)
	res := c.GetReservoirs()[0]
	c.Scenarios[1].Name = dry
	res.InflowM3 = &v1.Series{ByScenario: map[string]*v1.Series{"normal": {Constant: new(1e8 / 3)}, dry: {Constant: new(1e8 / 7)}}}
	columns := gridOf(t, c).Reservoirs[0].Columns
	id := columns[len(columns)-1].ID

	got, v := edited(t, c, draft{Edits: map[string]string{id + ".values[1]": "5"}})
	want := &v1.Series{}
	for range 12 {
		want.Values = append(want.Values, 1e8/7)
	}
	want.Values[1], res.InflowM3.ByScenario[dry] = 5e4, want
	if !proto.Equal(got, c) || v.Derived[id] != "15,719.29" {
		t.Errorf("got %v, with total %s", got.GetReservoirs()[0].GetInflowM3(), v.Derived[id])
	}
	huge := draft{Edits: map[string]string{id + ".values[1]": "1e17"}}
	if _, v := edited(t, c, huge); len(v.Problems) != 1 || v.Problems[0].Cell != id+".values[1]" {
		t.Errorf("a problem of the edited case is at %+v", v.Problems)
	}
}

func TestStorageAsALevelOrAVolume(t *testing.T) {
	const level, volume = lake + ".initial_storage.level_m", lake + ".initial_storage.volume_m3"
	got, v := edited(t, exampleCase(t), draft{Edits: map[string]string{volume: "12,800"}})
	if s := got.GetReservoirs()[0].GetInitialStorage(); s.GetVolumeM3() != 1.28e8 || v.Derived[level] != "130" {
		t.Errorf("got %v, at level %s", s, v.Derived[level])
	}
	for _, edits := range []map[string]string{
		{volume: "10"}, {volume: "99999"}, {level: "353"}, {level: "-3"}, {level: "130", volume: "7000"},
	} {
		if _, v := edited(t, exampleCase(t), draft{Edits: edits}); len(v.Problems) != 1 || edits[v.Problems[0].Cell] == "" {
			t.Errorf("%v: %+v", edits, v.Problems)
		}
	}

	replan, err := casefile.Load("../../../../examples/replan.yaml")
	check(t, err)
	got, _ = edited(t, replan, draft{Edits: map[string]string{gridOf(t, replan).Reservoirs[0].Start[0].ID: "128"}})
	replan.GetReservoirs()[0].Observed.Storage.Value = &v1.Storage_LevelM{LevelM: 128}
	if !proto.Equal(got, replan) {
		t.Errorf("a re-plan should start from the observed storage: %v", got.GetReservoirs()[0].GetObserved())
	}
}

func TestANegativeInflowAndALowStartAreTakenWithAWarning(t *testing.T) {
	columns := gridOf(t, exampleCase(t)).Reservoirs[0].Columns
	inflow := columns[len(columns)-1].ID + ".values[1]"
	for want, edits := range map[string]map[string]string{
		"inflow is negative": {inflow: "-5"}, "starts below dead storage": {lake + ".initial_storage.level_m": "101"},
	} {
		_, v := edited(t, exampleCase(t), draft{Edits: edits})
		if len(v.Problems) > 0 || len(v.Warnings) != 1 || !strings.Contains(v.Warnings[0].Message, want) {
			t.Errorf("%v: got %+v and %+v", edits, v.Problems, v.Warnings)
		}
	}
	for text, want := range map[string]string{"-9999": "missing value", "-1e300": "too large"} {
		_, v := edited(t, exampleCase(t), draft{Edits: map[string]string{inflow: text}})
		if len(v.Problems) != 1 || v.Problems[0].Cell != inflow || !strings.Contains(v.Problems[0].Message, want) {
			t.Errorf("%s: got %+v", text, v.Problems)
		}
	}
}

func TestASlipOfUnitsIsWarnedOf(t *testing.T) {
	_, v := edited(t, exampleCase(t), draft{Edits: map[string]string{may: "5200000"}})
	if len(v.Warnings) == 0 || !strings.HasSuffix(v.Warnings[0].Place, ", Plan") || !strings.Contains(v.Warnings[0].Message, "units") {
		t.Errorf("got %+v", v.Warnings)
	}
}

func TestEveryTextOfThePageExistsAndIsUsed(t *testing.T) {
	texts := words.Page(i18n.Chinese)
	texts["tooLarge"] = "added by index"
	unused := maps.Clone(texts)
	maps.DeleteFunc(unused, func(key, _ string) bool { return v1.JobState_value[key] != 0 || v1.Objective_value[key] != 0 })
	delete(unused, v1.JobState_JOB_STATE_UNSPECIFIED.String())
	files, err := assets.ReadDir("static")
	check(t, err)
	names := []string{"index.html"}
	for _, f := range files {
		names = append(names, "static/"+f.Name())
	}
	for _, name := range names {
		source, err := assets.ReadFile(name)
		check(t, err)
		for _, use := range regexp.MustCompile(`say[=(]"(\w+)"`).FindAllStringSubmatch(string(source), -1) {
			if delete(unused, use[1]); texts[use[1]] == "" {
				t.Errorf("%s: there is no text %q", name, use[1])
			}
		}
	}
	if len(unused) > 0 {
		t.Errorf("unused: %v", unused)
	}
}
