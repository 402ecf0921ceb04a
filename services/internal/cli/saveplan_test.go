package cli

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// unplanned is synthetic. Its one reservoir comes last, so that the lines of a plan can follow.
const unplanned = `version: 1
units: {volume: 1e4 m3, energy: 1e4 kWh, power: MW}
scenarios: [dry, wet]
reservoirs:
  - name: lake
    level_storage: {level: [100, 120, 140], storage: [0, 8000, 20000]}
    dead_storage: 1000
    initial_storage: 9000
    max_storage: 14000
    tailwater: 60
    plant: {capacity: 12, coefficient: 8.5}
    inflow: {by_scenario: {dry: 9 m3/s, wet: 30 m3/s}}
    demands: [{name: town, amount: 4 m3/s}, {name: farm, amount: 1 m3/s, from: pool}]
`

const fourMonths = "horizon: {start: 2027-01-01, step: month, periods: 4}\n"

func writeCase(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestADraftComesBackAsAPlanThatIsKept(t *testing.T) {
	for name, test := range map[string]struct{ top, reservoir, file, flags string }{
		"months":          {fourMonths, "", "plan.csv", "--objective energy"},
		"ten-day periods": {"horizon: {start: 2027-02-11, step: ten_day, periods: 5}\n", "", "计划.xlsx", "--objective firm --lang zh"},
		"a re-plan of listed periods": {
			"horizon: {boundaries: [2027-01-05, 2027-02-01, 2027-02-03, 2027-04-20]}\nreplan_from: 2027-02-01\n",
			"    observed: {storage: 8000, energy: [300]}\n", "../plan.csv", "--seed 2",
		},
	} {
		dir, text := filepath.Join(t.TempDir(), "case"), test.top+unplanned+test.reservoir
		if err := os.Mkdir(dir, 0o700); err != nil {
			t.Fatal(err)
		}
		path, plan := writeCase(t, filepath.Join(dir, "case.yaml"), text), filepath.Join(dir, test.file)
		draft := tailrace(t, append([]string{"optimize", path, "--save-plan", plan}, strings.Fields(test.flags)...)...)
		_, lines, found := strings.Cut(draft.stderr, "  - name: \"lake\"\n")
		if draft.code != 0 || !found {
			t.Fatalf("%s: %+v", name, draft)
		}
		kept := tailrace(t, "optimize", writeCase(t, path, text+lines), "--format", "json")
		if kept.code != 0 || kept.stderr != "" {
			t.Fatalf("%s: %s", name, kept.stderr)
		}
		for _, run := range resultOf(t, kept.stdout).GetRuns() {
			if run.GetDeviation() > 1e-9 || run.GetPlanKwh() < 1e6 || run.GetShortageM3() > 0 {
				t.Errorf("%s: deviation %v from %v, shortage %v", name, run.GetDeviation(), run.GetPlanKwh(), run.GetShortageM3())
			}
		}
		if again := tailrace(t, "optimize", path, "--save-plan", plan); !strings.Contains(again.stderr, "is an input") {
			t.Errorf("%s: the case's own plan is replaced: %+v", name, again)
		}
	}
}

// The store has no plant, so F3 would let it fill: a goal that the draft, which passed all it gained, cannot meet.
func TestADraftKeepsItsEndStorageGoal(t *testing.T) {
	const store = `  - name: store
    level_storage: {level: [200, 220], storage: [0, 9000]}
    dead_storage: 0
    initial_storage: 1234.5
    max_storage: 9000
    inflow: 2 m3/s
    downstream: lake
`
	dir := t.TempDir()
	path := writeCase(t, filepath.Join(dir, "case.yaml"), fourMonths+unplanned+store)
	draft := tailrace(t, "optimize", path, "--scenario", "dry", "--save-plan", filepath.Join(dir, "plan.csv"))
	_, lines, _ := strings.Cut(draft.stderr, "  - name: \"lake\"\n")
	ofLake, ofStore, _ := strings.Cut(lines, "  - name: \"store\"\n")
	for _, withGoal := range []bool{true, false} {
		text := fourMonths + unplanned + ofLake + store
		if withGoal {
			text += ofStore
		}
		got := tailrace(t, "optimize", writeCase(t, path, text), "--scenario", "dry", "--format", "json")
		if deviation := resultOf(t, got.stdout).GetRuns()[0].GetDeviation(); (deviation < 1e-9) != withGoal {
			t.Errorf("with the store's goal (%v) the deviation is %v; the lines are\n%s", withGoal, deviation, lines)
		}
	}
}

func TestACaseWithNoPlanSaysWhatItCannotDo(t *testing.T) {
	path := writeCase(t, filepath.Join(t.TempDir(), "case.yaml"), fourMonths+unplanned)
	for line, want := range map[string]string{
		"simulate --scheme f2": "--scheme: ", "simulate --scheme f3": "--scheme: ", "optimize --objective plan": "--objective: ",
	} {
		if got := tailrace(t, append(strings.Fields(line), path)...); got.code != exitBadInput || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: %+v", line, got)
		}
	}
}

func TestNoPlanIsSavedOfAnInterruptedSearch(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	file := writeCase(t, filepath.Join(t.TempDir(), "plan.csv"), "older")
	var stdout, stderr strings.Builder
	code := Run(ctx, []string{"optimize", dalongCase, "--save-plan", file, "--lang", "en"}, &stdout, &stderr)
	if data, _ := os.ReadFile(file); code != exitFailure || string(data) != "older" || !strings.Contains(stderr.String(), "was not saved") {
		t.Errorf("exit code %d, the file holds %q, stderr %q", code, data, &stderr)
	}
}

func TestAJobSavesThePlanThatOptimizeSaves(t *testing.T) {
	jobs, dir := jobsOnOptimizer(t), t.TempDir()
	path := writeCase(t, filepath.Join(dir, "case.yaml"), fourMonths+unplanned)
	here, there := filepath.Join(dir, "here.csv"), filepath.Join(dir, "there.csv")
	tailrace(t, "optimize", path, "--objective", "firm", "--save-plan", here)
	id := strings.TrimSpace(jobs(0, "", "submit", path, "--objective", "firm"))
	jobs(0, `{file: "there.csv", column: "lake dry plan"}`, "result", id, "--wait", "--save-plan", there)
	want, err := os.ReadFile(here)
	if got, _ := os.ReadFile(there); err != nil || string(got) != string(want) {
		t.Errorf("got\n%s\nwant\n%s%v", got, want, err)
	}
	jobs(2, "--objective", "submit", path, "--objective", "plan")
}
