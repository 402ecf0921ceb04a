package cli

import (
	"context"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

const dalongCase = "../../../examples/dalong.yaml"

func resultOf(t *testing.T, stdout string) *v1.Result {
	t.Helper()
	result := new(v1.Result)
	if err := protojson.Unmarshal([]byte(stdout), result); err != nil {
		t.Fatalf("%v in %.200q", err, stdout)
	}
	return result
}

func TestBadUsageNamesTheFlagAndExitsWithTwo(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing", "report.html")
	for line, want := range map[string]string{
		"optimise CASE":                                    "optimize",
		"jobs nonsense":                                    "unknown command",
		"optimize":                                         "needs a case file",
		"optimize CASE more":                               `"more" follows`,
		"optimize no-such.yaml":                            "no-such.yaml",
		"optimize CASE --nonsense":                         "--nonsense",
		"optimize CASE --lang fr":                          "choose en",
		"optimize CASE --method best":                      "auto, pso, paper or dp",
		"optimize CASE --objective money":                  "plan, energy or firm",
		"optimize CASE --save-plan plan.json":              "ends in .csv or .xlsx",
		"optimize CASE --save-plan p.csv --out ./p.csv":    "is the file of --out too",
		"optimize CASE --save-plan no/such/folder.csv":     "--save-plan: cannot write",
		"optimize CASE --particles 0":                      "--particles",
		"optimize CASE --particles 2000000000":             "--particles: ",
		"optimize CASE --iterations 0":                     "--iterations",
		"optimize CASE --seed -1":                          "--seed",
		"optimize CASE --time-limit 30":                    "such as 30s",
		"optimize CASE --time-limit 0s":                    "--time-limit",
		"optimize CASE --robust --cvar NaN":                "--cvar",
		"optimize CASE --cvar 0.5":                         "--cvar: ",
		"optimize CASE --robust --method dp":               "--method: ",
		"optimize CASE --scenario=":                        "--scenario",
		"compare CASE --scenario p99":                      "--scenario: ",
		"compare CASE --server nowhere":                    "--server: ",
		"compare CASE --insecure":                          "--server: is missing",
		"compare CASE --out report.pdf":                    ".pdf is no format",
		"compare CASE --out r.xlsx --format json":          "ends in .xlsx",
		"optimize CASE --iterations 9999999 --out NOPLACE": "--out: cannot write",
		"simulate CASE":                                    "--scheme is missing",
		"simulate CASE --schedule=":                        "name a result",
		"simulate CASE --schedule no-such.csv":             "no-such.csv: there is no such file",
		"simulate CASE --schedule r.csv --scheme f3":       "--scheme does not go with --schedule",
		"simulate CASE --schedule r.csv --targets 1":       "--targets does not go with --schedule",
		"simulate CASE --scheme f5":                        "supply-only",
		"simulate CASE --scheme f4":                        "--targets: ",
		"simulate CASE --scheme f4 --targets 1,2":          "--targets: has 2 values",
		"simulate CASE --scheme f4 --targets 1,,3":         "value 2",
		"simulate CASE --scheme f4 --targets 1,Inf":        "value 2",
	} {
		args := strings.Fields(line)
		for i, arg := range args {
			args[i] = strings.NewReplacer("CASE", dalongCase, "NOPLACE", missing).Replace(arg)
		}
		if got := tailrace(t, args...); got.code != exitBadInput || got.stdout != "" || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: got %+v, want exit code 2 and %q", line, got, want)
		}
	}
}

func TestHelpVersionAndCompletion(t *testing.T) {
	for line, want := range map[string]string{
		"--version":                            "tailrace version ",
		"compare --help":                       "Examples:",
		"completion bash":                      "bash completion",
		"__complete optimize c.yaml --method=": "paper\n",
	} {
		if got := tailrace(t, strings.Fields(line)...); got.code != exitOK || !strings.Contains(got.stdout, want) {
			t.Errorf("%s: got %+v", line, got)
		}
	}
}

func TestLanguageFollowsTheFlagAndThenTheLocale(t *testing.T) {
	t.Setenv("LC_MESSAGES", "")
	t.Setenv("LANG", "zh_CN.UTF-8")
	for _, c := range []struct{ all, flag, want string }{
		{"", "--format=table", "发电计划"}, {"fr_FR", "--format=table", "Plan"}, {"", "--lang=en", "Plan"}, {"C", "--lang=zh", "发电计划"},
	} {
		t.Setenv("LC_ALL", c.all)
		var out strings.Builder
		Run(t.Context(), []string{"simulate", dalongCase, "--scheme", "combined", c.flag}, &out, &out)
		if !strings.Contains(out.String(), c.want) {
			t.Errorf("%+v: got %.300s", c, &out)
		}
	}
}

func TestOptimizedTargetsReplayInTheCasesUnit(t *testing.T) {
	found := tailrace(t, "optimize", dalongCase, "--scenario", "p90", "--discharge", "two-pass", "--seed", "010", "--format", "json")
	result := resultOf(t, found.stdout)
	warned := strings.Contains(found.stderr, "two_pass")
	if s := result.GetSettings(); found.code != exitOK || s.GetSeed() != 10 || strings.Contains(found.stderr, "\r") || !warned {
		t.Fatalf("exit code %d, settings %v, stderr %q", found.code, s, found.stderr)
	}
	var targets []string
	for _, p := range result.GetRuns()[0].GetReservoirs()[0].GetPeriods() {
		targets = append(targets, strconv.FormatFloat(p.GetTargetKwh()/1e4, 'f', 6, 64))
	}
	again := resultOf(t, tailrace(t, "simulate", dalongCase, "--scenario", "p90", "--discharge", "two_pass",
		"--scheme", "F4", "--format", "json",
		"--targets", strings.Join(targets[:5], "\t"), "--targets", strings.Join(targets[5:], ", ")).stdout).GetRuns()[0]
	if change := again.GetDeviation() - result.GetRuns()[0].GetDeviation(); change*change > 1e-12 || again.GetShortageM3() != 0 {
		t.Errorf("the replay has shortage %v, and a deviation that differs by %v", again.GetShortageM3(), change)
	}
}

func TestScheduleReplaysAResultAndIsNotOverwritten(t *testing.T) {
	path := filepath.Join(t.TempDir(), "result.csv")
	tailrace(t, "optimize", dalongCase, "--scenario", "p90", "--discharge", "two_pass", "--out", path)
	got := tailrace(t, "simulate", dalongCase, "--schedule", path)
	noted := strings.Contains(got.stderr, `decisions are read from "target"`) && strings.Count(got.stderr, "Note:") == 1
	if got.code != exitOK || !noted || !strings.Contains(got.stdout, "Deviation from the plan is 1.38") {
		t.Errorf("got %+v", got)
	}
	got = tailrace(t, "simulate", dalongCase, "--schedule", path, "--discharge", "exact")
	if !strings.Contains(got.stderr, "does not give") {
		t.Errorf("with another solver: %q", got.stderr)
	}
	if got = tailrace(t, "simulate", dalongCase, "--schedule", path, "--out", path); !strings.Contains(got.stderr, "would be lost") {
		t.Errorf("written over itself: %+v", got)
	}
}

func TestOutTakesItsFormatFromTheName(t *testing.T) {
	starts := map[string]string{"r.HTML": "<!DOCTYPE", "r.xlsx": "PK", "r.csv": "scenario,", "r.json": "{", "r.txt": "Dalong"}
	for name, start := range starts {
		path := filepath.Join(t.TempDir(), name)
		got := tailrace(t, "simulate", dalongCase, "--scheme", "f2", "--scenario", "p50", "--out", path)
		if data, err := os.ReadFile(path); err != nil || got.code != exitOK || got.stdout != "" || !strings.HasPrefix(string(data), start) {
			t.Errorf("%s: got %+v and %.20q, %v", name, got, data, err)
		}
	}
}

func TestOutNeverReplacesAnInput(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("../../../examples")); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"robust.yaml", "tables/inflow-record.csv"} {
		out := filepath.Join(dir, name)
		got := tailrace(t, "simulate", filepath.Join(dir, "robust.yaml"), "--scheme", "f1", "--format", "csv", "--out", out)
		if got.code != exitBadInput || !strings.Contains(got.stderr, "would be lost") {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestInterruptPrintsTheBestPlanSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var stdout, stderr strings.Builder
	code := Run(ctx, []string{"optimize", dalongCase, "--format", "json", "--lang", "en"}, &stdout, &stderr)
	if code != exitFailure || !resultOf(t, stdout.String()).GetUnfinished() || !strings.Contains(stderr.String(), "UNFINISHED") {
		t.Errorf("exit code %d, stderr %q", code, &stderr)
	}
}

func TestProgressBarStaysOnOneLine(t *testing.T) {
	var screen strings.Builder
	bar := &progressBar{out: &screen, width: 50, searched: func() *v1.Case { return nil }}
	bar.show(&v1.Progress{Scenario: "枯水年", Fraction: 0.5, Deviation: 1.5, Evaluations: 1000})
	bar.clear()
	want := "\r[##########          ]  50%  枯水年: deviation 1.\r" + strings.Repeat(" ", 49) + "\r"
	if screen.String() != want {
		t.Errorf("got %q, want %q", &screen, want)
	}
}

func TestProgressBarFollowsTheObjectiveInTheCasesUnits(t *testing.T) {
	units := &v1.Units{Energy: "1e4 kWh", Power: "MW"}
	plain, priced := &v1.Case{Units: units}, &v1.Case{Units: units, Reservoirs: []*v1.Reservoir{{}, {Price: &v1.Series{}}}}
	for want, test := range map[string]struct {
		c         *v1.Case
		objective v1.Objective
	}{
		"energy 12.35 × 10⁴ kWh,":        {plain, v1.Objective_OBJECTIVE_ENERGY},
		"worth 12.35 (price × 10⁴ kWh),": {priced, v1.Objective_OBJECTIVE_ENERGY},
		"least output 123.5 MW,":         {priced, v1.Objective_OBJECTIVE_FIRM},
		"least output 123,456 kW,":       {nil, v1.Objective_OBJECTIVE_FIRM},
	} {
		var screen strings.Builder
		bar := &progressBar{out: &screen, width: 100, searched: func() *v1.Case { return test.c }}
		if bar.show(&v1.Progress{Objective: test.objective, Value: 123_456}); !strings.Contains(screen.String(), want) {
			t.Errorf("got %q, want %q", &screen, want)
		}
	}
}
