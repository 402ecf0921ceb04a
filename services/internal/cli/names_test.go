package cli

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/tailrace-hydro/tailrace/services/internal/testutil/proctest"
)

// namedCase is a cascade in which each capital word stands for a name that a user gives.
const namedCase = `name: TITLE
horizon: {start: 2023-01-01, step: month, periods: 3}
units: {volume: 1e4 m3, energy: 1e4 kWh}
scenarios: [WET, DRY]
reservoirs:
  - name: UPPER
    level_storage: {level: [100, 130], storage: [0, 9000]}
    tailwater: 80
    dead_storage: 1000
    initial_storage: 1500
    max_storage: 8000
    end_storage: 7000
    plant: {capacity: 9000, coefficient: 8.5}
    plan: [100, 100, 100]
    inflow:
      by_scenario:
        WET: {file: BOOK, sheet: SHEET, column: COLUMN, unit: m3/s, fill_gaps: 1}
        DRY: [90, 80, 70]
    demands: [{name: TOWN, amount: 300}, {name: FARM, amount: [900, 900, 900]}]
    downstream: LOWER
  - {name: LOWER, pool_level: 70, inflow: 0}
`

// A trial is a command line, on namedCase with one text replaced.
type trial struct {
	old, new string
	command  string
	// shows is a name that the output must hold as it was given.
	shows string
}

var trials = []trial{
	{"", "", "check CASE", "COLUMN"},
	{"", "", "compare CASE --method dp --format html", ""},
	{"", "", "optimize CASE --robust --iterations 1 --format html", ""},
	{"", "", "optimize CASE --scenario TOWN", "DRY"},
	{"", "", "optimize CASE --scenario TOWN --server SERVER", "DRY"},
	{"", "", "jobs submit CASE --scenario TOWN --server SERVER", "WET"},
	{"", "", "simulate CASE --scheme f4 --targets 1,2 --server SERVER", ""},
	{"", "", "simulate CASE --scheme FARM", ""},
	{"", "", "frequency BOOK", "BOOK"},
	{"", "", "frequency BOOK --sheet SHEET", "COLUMN"},
	{"", "", "frequency BOOK --sheet SHEET --column COLUMN", "BOOK"},
	{"", "", "frequency BOOK --sheet SHEET --column COLUMN --unit kW", "BOOK"},
	{"", "", "frequency BOOK --sheet SHEET --column COLUMN --unit m3/s --years 2023", "SHEET"},
	{"", "", "frequency BOOK --sheet SHEET --column COLUMN --unit m3/s --year-start 4", "BOOK"},
	{"", "", "frequency BOOK --sheet SHEET --column COLUMN --where TOWN", "TOWN"},
	{"", "", "frequency BOOK --percent TOWN", "TOWN"},
	{"amount: 300", "amount: 3e9", "check CASE", "TOWN"},
	{"amount: 300", "amount: -3", "check CASE", "TOWN"},
	{"[900, 900, 900]", "[900, FARM, 900]", "check CASE", "FARM"},
	{"[90, 80, 70]", "[90, -80, 70]", "check CASE", "DRY"},
	{"[90, 80, 70]", "[90, 80]", "check CASE", "DRY"},
	{"DRY: [90", "TOWN: [90", "check CASE", "TOWN"},
	{"[WET, DRY]", "[WET, WET]", "check CASE", "WET"},
	{"name: FARM", "name: TOWN", "check CASE", "TOWN"},
	{"dead_storage: 1000", "dead_storage: 2000", "check CASE", "UPPER"},
	{"dead_storage: 1000", "TOWN: 1000", "check CASE", "UPPER"},
	{"tailwater: 80", "tailwater: 80 kW", "check CASE", "UPPER"},
	{"downstream: LOWER", "downstream: TOWN", "check CASE", "LOWER"},
	{"inflow: 0}", "inflow: 0, downstream: UPPER}", "check CASE", "LOWER"},
	{", fill_gaps: 1", "", "check CASE", "SHEET"},
	{"column: COLUMN", "column: TOWN", "check CASE", "COLUMN"},
	{"column: COLUMN", "column: C", "check CASE", "FARM"},
	{"sheet: SHEET", "sheet: TOWN", "check CASE", "SHEET"},
	{"file: BOOK", "file: TOWN", "check CASE", "TOWN"},
	{"fill_gaps: 1", "year: 1990", "check CASE", "WET"},
	{"{level: [100, 130], storage: [0, 9000]}", "{file: BOOK, sheet: SHEET}", "check CASE", "SHEET"},
}

var roles = []string{"TITLE", "WET", "DRY", "UPPER", "LOWER", "TOWN", "FARM", "COLUMN", "SHEET", "BOOK", "CASE"}

// awkwardNames gives each role a name of punctuation and of words from our own messages.
func awkwardNames(seed uint64) map[string]string {
	pieces := []string{
		"; ", ": ", ", ", " (", ") ", "%s", "%d", "100%", "{0}", "${x}", "'", " → ", " to ", " or of ", "is negative", "value 3", "cell B2",
		"choose from ", "has no ", "level", "May", "row", "give ", "dry: 1998", "Dalong; upper",
	}
	random, names := rand.New(rand.NewPCG(seed, 1)), map[string]string{}
	for i, role := range roles {
		name := strings.Repeat(string(rune('K'+i)), 3) // keeps the names apart, for "did you mean" too
		for range 2 {
			name += pieces[random.IntN(len(pieces))]
		}
		if names[role] = name + name[:1]; role == "SHEET" || role == "BOOK" || role == "CASE" { // where a colon may not stand
			names[role] = strings.ReplaceAll(names[role], ":", ";")[:min(len(name), 30)] + "Z"
		}
	}
	return names
}

// run writes the trial's files under the names given, and returns all that it prints.
func (tr trial) run(t *testing.T, names map[string]string, server string) string {
	t.Helper()
	dir := t.TempDir()
	writeNamedBook(t, filepath.Join(dir, names["BOOK"]), names)
	var inYAML []string
	for role, name := range names {
		quoted, err := json.Marshal(name)
		if err != nil {
			t.Fatal(err)
		}
		inYAML = append(inYAML, role, string(quoted))
	}
	text := strings.NewReplacer(inYAML...).Replace(strings.Replace(namedCase, tr.old, tr.new, 1))
	if err := os.WriteFile(filepath.Join(dir, names["CASE"]), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	args := strings.Fields(strings.Replace(tr.command, "SERVER", server, 1))
	for i, arg := range args {
		if arg == "CASE" || arg == "BOOK" {
			args[i] = filepath.Join(dir, names[arg])
		} else if name, ok := names[arg]; ok {
			args[i] = name
		}
	}
	got := tailrace(t, append(args, "--lang", "zh")...)
	return strings.ReplaceAll(got.stdout+got.stderr, dir, "")
}

// writeNamedBook writes a workbook of two sheets. The record has a gap, and beside it a
// column with a word among its numbers.
func writeNamedBook(t *testing.T, path string, names map[string]string) {
	t.Helper()
	book := excelize.NewFile()
	_, err := book.NewSheet(names["SHEET"])
	rows := [][]any{{"date", names["COLUMN"], "Z"}, {"2023-01", 5, 1}, {"2023-02", nil, names["FARM"]}, {"2023-03", 7, 1}}
	for i := 0; i < len(rows) && err == nil; i++ {
		err = book.SetSheetRow(names["SHEET"], fmt.Sprint("A", i+1), &rows[i])
	}
	if err == nil {
		err = book.SetCellInt("Sheet1", "A1", 1)
	}
	if err != nil {
		t.Fatal(err)
	}
	data, err := book.WriteToBuffer()
	if err == nil {
		err = os.WriteFile(path, data.Bytes(), 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
}

var (
	hanWords = regexp.MustCompile(`\p{Han}+`)
	// code is what stays as it is in Chinese: markup, commands and quoted keys.
	code         = regexp.MustCompile(`(?s)<style>.*?</style>|<[^>]*>|'tailrace [^']*'|"[^"]*"`)
	englishProse = regexp.MustCompile(`[a-z]{2,} [a-z]{2,}|[a-z]; |\d to \d|(value|cell|sheet) [A-Z\d"]|January|April`)
)

// chineseIn lists each Chinese word once, as long names can make a table repeat its headers.
func chineseIn(text string) []string {
	return slices.Compact(slices.Sorted(slices.Values(hanWords.FindAllString(text, -1))))
}

// With plain names every trial must speak only Chinese, and with awkward ones it must
// say the very same Chinese.
func TestNoNameTurnsChineseIntoEnglish(t *testing.T) {
	server := proctest.Serve(t, "tailrace-optimizer").Addr("grpc")
	plain := map[string]string{}
	for i, role := range roles {
		plain[role] = strings.Repeat(string(rune('K'+i)), 8)
	}
	for _, tr := range trials {
		want := tr.run(t, plain, server)
		if left := englishProse.FindString(code.ReplaceAllString(want, `""`)); left != "" || !hanWords.MatchString(want) {
			t.Errorf("%+v leaves %q in English:\n%s", tr, left, want)
		}
		for seed := range uint64(6) {
			names := awkwardNames(seed)
			got := tr.run(t, names, server)
			if !slices.Equal(chineseIn(got), chineseIn(want)) || !strings.Contains(got, names[tr.shows]) {
				t.Errorf("%+v with %q says\n%s\nbut with plain names\n%s", tr, names, got, want)
				break
			}
		}
	}
}

func TestInvalidFilesComeOutInChinese(t *testing.T) {
	paths, err := filepath.Glob("../../../pkg/casefile/testdata/invalid/*.yaml")
	if err != nil || len(paths) == 0 {
		t.Fatalf("found %d files: %v", len(paths), err)
	}
	for _, path := range paths {
		got := tailrace(t, "check", path, "--lang", "zh")
		if got.code != exitBadInput || englishProse.MatchString(code.ReplaceAllString(got.stderr, `""`)) {
			t.Errorf("%s exits with %d, and says\n%s", path, got.code, got.stderr)
		}
	}
}
