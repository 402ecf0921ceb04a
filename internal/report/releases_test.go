package report_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/report"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
)

// replayingByHand gives the farm 3 hm³ in January and the town all it needs. That leaves 17 of March's fixed release of 30.
func replayingByHand(c *v1.Case) (*v1.Result, error) {
	return planning.Simulate(context.Background(), c, &v1.Simulation{Schedules: []*v1.Schedule{{
		Rule: v1.Rule_RULE_SCHEDULED, TargetsKwh: make([]float64, 3),
		SupplyM3: []float64{3e6, 0, 0, 10e6, 10e6, 10e6}, PassM3: []float64{10e6, 10e6, 0, 0, 0, 0},
	}}})
}

// prose is a report in English on one line.
func prose(t *testing.T, r *v1.Result, format report.Format) string {
	t.Helper()
	if format == report.XLSX {
		return strings.Join(slices.Concat(sheetRows(t, openWorkbook(t, r, i18n.English), "Summary")...), " ")
	}
	return strings.Join(strings.Fields(written(t, r, format, i18n.English)), " ")
}

var formatsWithAVerdict = []report.Format{report.Table, report.HTML, report.XLSX}

func TestEveryFormatSaysWhatToReleaseAndWhomToCut(t *testing.T) {
	r := result(t, "water decisions")
	for _, format := range formatsWithAVerdict {
		contains(t, prose(t, r, format), "The fixed release is cut by 13.00 hm³. Supply is short by 13.00 hm³.",
			"The fixed release of store is cut by 13.00 hm³ in Mar.", "At the end, 9.00 hm³ from store is still in transit")
	}
	contains(t, prose(t, r, report.Table), "Period Outflow Scheduled supply Pass downstream Supply Shortage",
		"Jan 13.00 3.00 10.00 3.00 5.00")
	contains(t, written(t, r, report.HTML, i18n.Chinese), "放水与限供安排", "安排供水量", "加泄水量", "固定下泄欠放")
	contains(t, written(t, r, report.CSV, i18n.English),
		",false,3,5,,,13,0,,3,10,scheduled,,false,\n", ",false,8,0,,,17,13,9,0,0,scheduled,,false,\n")
	january := sheetRows(t, openWorkbook(t, r, i18n.English), "Periods store")[1]
	if want := []string{"13.00", "0.00", "3.00", "10.00", "scheduled", "store"}; !slices.Equal(january[len(january)-len(want):], want) {
		t.Errorf("January reads %q", january)
	}
}

func TestReleasedCSVColumnsKeepTheirPlaces(t *testing.T) {
	const released = "scenario,scheme,reservoir,start,days,plan (GWh),target (GWh),energy (GWh),change (GWh),storage_start (hm3)," +
		"inflow (hm3),loss (hm3),turbine (hm3),bypass (hm3),spill (hm3),storage_end (hm3),overfill (hm3),level_end (m),head (m)," +
		"supply (hm3),shortage (hm3),head_benefit (GWh),volume_benefit (GWh),unfinished," +
		"supply farm (hm3),shortage farm (hm3),supply town (hm3),shortage town (hm3),"
	if text := written(t, result(t, "water decisions"), report.CSV, i18n.English); !strings.HasPrefix(text, released) {
		t.Errorf("the header is %.500s", text)
	}
}

func TestOnlyAProofIsCalledOne(t *testing.T) {
	const claim = "no schedule can do better"
	for proof, want := range map[v1.SupplyProof]string{
		v1.SupplyProof_SUPPLY_PROOF_PROVED:              claim + ": this is the least cut of the fixed release and then",
		v1.SupplyProof_SUPPLY_PROOF_OPEN_EVAPORATION:    "evaporation is not linear",
		v1.SupplyProof_SUPPLY_PROOF_OPEN_ROBUST:         "must serve all scenarios",
		v1.SupplyProof_SUPPLY_PROOF_OPEN_SPILL_CAPACITY: "a spill capacity limits",
		v1.SupplyProof_SUPPLY_PROOF_OPEN_INCOMPLETE:     "the search was stopped",
		v1.SupplyProof_SUPPLY_PROOF_OPEN_LEVEL_CHANGE:   "the level is not linear",
		99: "code 99",
	} {
		r := result(t, "water decisions")
		r.Runs[0].SupplyProof = proof
		for _, format := range formatsWithAVerdict {
			text, proved := prose(t, r, format), proof == v1.SupplyProof_SUPPLY_PROOF_PROVED
			if contains(t, text, want); strings.Contains(text, claim) != proved || strings.Contains(text, "It is not proved") == proved {
				t.Errorf("%v in %s: %.2000s", proof, format, text)
			}
		}
	}
	r := result(t, "water decisions")
	r.Runs[0].SupplyProof, r.Runs[0].ReleaseCutM3, r.Shortage = v1.SupplyProof_SUPPLY_PROOF_PROVED, 0, v1.ShortageOrder_SHORTAGE_ORDER_TOTAL
	contains(t, prose(t, r, report.Table), claim+": this is the least total shortage")
}

func TestManyScenariosCountTheirProofsAndKinds(t *testing.T) {
	r := result(t, "water decisions")
	first := r.GetRuns()[0]
	first.Search, first.SupplyProof = &v1.Search{}, v1.SupplyProof_SUPPLY_PROOF_PROVED
	for n := range 7 {
		run := proto.CloneOf(first)
		if run.Scenario = fmt.Sprint(n); n < 2 {
			run.SupplyProof, run.Rule, run.ReleaseCutM3 = v1.SupplyProof_SUPPLY_PROOF_OPEN_INCOMPLETE, v1.Rule_RULE_BYPASS_AT_LIMIT, 0
		}
		r.Runs = append(r.Runs, run)
	}
	contains(t, prose(t, r, report.Table), "The fixed release is cut in 6 of 8 scenarios, by up to 13.00 hm³.",
		"In 6 of the 8 scenarios: It is proved", "In 2 of the 8 scenarios: It is not proved", "up to 9.00 hm³ from store",
		"In 6 of the 8 scenarios: This schedule needs its water decisions", "In 2 of the 8 scenarios: The targets alone replay")
}

func TestF3IsSaidToCutAReleaseBeforeItsShortage(t *testing.T) {
	r := result(t, "water decisions")
	r.Runs[0].Baselines = []*v1.Baseline{{Scheme: v1.Scheme_SCHEME_F3_COMBINED, ReleaseCutM3: 20e6, ShortageM3: 50e6}}
	contains(t, prose(t, r, report.Table), "under F3. F3 cuts the fixed release by 20.00 hm³.")
}

func TestRobustPlanShowsItsSharedWaterDecisions(t *testing.T) {
	r := result(t, "robust water decisions")
	for _, format := range formatsWithAVerdict {
		contains(t, prose(t, r, format), "This schedule needs its water decisions", "It is not proved")
	}
	contains(t, prose(t, r, report.Table), "Period Scheduled supply Pass downstream Least Most Mean shortage",
		"same targets and water decisions")
	rows := sheetRows(t, openWorkbook(t, r, i18n.English), "Revised plan")
	if store := rows[1]; len(rows) != 1+2*3 || store[0] != "store" || store[5] != "" || store[len(store)-1] != "scheduled" {
		t.Errorf("the shared schedule is %q", rows)
	}
}
