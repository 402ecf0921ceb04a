package replay

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/units"
	"github.com/tailrace-hydro/tailrace/internal/words"
)

// A column is one thing that is read of each row.
type column int

const (
	// The decisions.
	targetColumn column = iota
	supplyColumn
	passColumn
	// Two outcomes, which a replay is only compared with.
	energyColumn
	storageColumn

	daysColumn
	scenarioColumn
	schemeColumn
	reservoirColumn
	startColumn
	ruleColumn
	dischargeColumn
	robustColumn

	// The columns before these have a unit, and hold a number.
	unitColumns   = daysColumn
	amountColumns = scenarioColumn
)

var (
	decisionColumns = []column{targetColumn, supplyColumn, passColumn}
	outcomeColumns  = []column{energyColumn, storageColumn}
)

// columns gives each column's name in CSV, in JSON and in a workbook.
var columns = [...]struct {
	csv, json string
	label     i18n.Message
	kind      units.Kind
}{
	targetColumn:    {"target", "target_kwh", words.Target, units.Energy},
	supplyColumn:    {"scheduled_supply", "scheduled_supply_m3", words.ScheduledSupply, units.Volume},
	passColumn:      {"scheduled_pass", "scheduled_pass_m3", words.ScheduledPass, units.Volume},
	energyColumn:    {"energy", "energy_kwh", words.Schedule, units.Energy},
	storageColumn:   {"storage_end", "storage_end_m3", words.StorageAtEnd, units.Volume},
	daysColumn:      {csv: "days", json: "days", label: words.Days},
	scenarioColumn:  {csv: "scenario", json: "scenario", label: words.Scenario},
	schemeColumn:    {csv: "scheme", label: words.Scheme},
	reservoirColumn: {csv: "reservoir", json: "name", label: words.Reservoir},
	startColumn:     {csv: "start", json: "start", label: words.FirstDay},
	ruleColumn:      {csv: "rule", json: "rule", label: words.Rule},
	dischargeColumn: {csv: "discharge", label: words.Discharge},
	robustColumn:    {csv: "robust"},
}

var columnsByName = sync.OnceValue(func() map[string]column {
	byName := map[string]column{}
	for c, names := range columns {
		for _, name := range append(inEveryLanguage(names.label), spreadsheet.Key(names.csv)) {
			byName[name] = column(c)
		}
	}
	delete(byName, "")
	return byName
})

// inEveryLanguage gives the keys by which a workbook's label is known.
func inEveryLanguage(label i18n.Message) []string {
	var keys []string
	for _, lang := range i18n.Languages() {
		keys = append(keys, spreadsheet.Key(lang.Say(label)))
	}
	return keys
}

// A table is a grid with a header of decisions.
type table struct {
	*spreadsheet.Grid
	header int
	at     map[column]int
	// doubled holds the cells that name a column again.
	doubled []spreadsheet.Address
	// si is the size of each column's unit; 0 for an outcome whose unit cannot be read.
	si [unitColumns]float64
}

func (t *table) has(c column) bool {
	_, found := t.at[c]
	return found
}

func (t *table) address(row int, c column) spreadsheet.Address {
	return spreadsheet.Address{Row: row, Col: t.at[c]}
}

// cell is empty if the table has no such column.
func (t *table) cell(row int, c column) spreadsheet.Cell {
	if !t.has(c) {
		return spreadsheet.Cell{}
	}
	return t.Shown(t.address(row, c))
}

// place names a cell, or its row if the table has no such column.
func (t *table) place(row int, c column) i18n.Message {
	if !t.has(c) {
		return msgRowPlace.With(t.Name(), row+1)
	}
	return t.Place(t.address(row, c))
}

// findTable looks for a header near the top of a grid. It returns nil for a grid with no
// decisions, as most sheets of a report are.
func findTable(g *spreadsheet.Grid) *table {
	const mostTitleRows = 20
	for row := range min(g.Rows(), mostTitleRows+1) {
		t := &table{Grid: g, header: row, at: map[column]int{}}
		for col := range g.Fields(row) {
			a := spreadsheet.Address{Row: row, Col: col}
			name, _ := splitHeader(g.At(a).Text)
			isUsersOwn := strings.Contains(name, "\n") // a user's name, over "Supply"
			switch c, known := columnsByName()[spreadsheet.Key(name)]; {
			case !known || isUsersOwn:
			case t.has(c):
				t.doubled = append(t.doubled, a)
			default:
				t.at[c] = col
			}
		}
		// A reservoir with no plant has no targets, but its sheet has a scheme.
		if t.has(startColumn) && slices.ContainsFunc([]column{targetColumn, supplyColumn, schemeColumn}, t.has) {
			return t
		}
	}
	return nil
}

var unitInBrackets = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?s)^(.*?)\s*[(（\[](.*)[)）\]]$`) })

// splitHeader parts "target (1e4 kWh)" into its name and its unit.
func splitHeader(text string) (name, unit string) {
	if parts := unitInBrackets().FindStringSubmatch(text); parts != nil {
		return parts[1], parts[2]
	}
	return text, ""
}

// checkHeader finds the units, and refuses a header that is in doubt.
func (t *table) checkHeader() error {
	var bad invalid.List
	for _, a := range t.doubled {
		bad.AddAt(t.Place(a), msgColumnDoubled.With(words.Plain(t.At(a).Text)))
	}
	for c := range unitColumns {
		if !t.has(c) {
			continue
		}
		name, text := splitHeader(t.cell(t.header, c).Text)
		switch unit, err := units.ParseKind(text, columns[c].kind); {
		case err == nil:
			t.si[c] = unit.SI
		case slices.Contains(outcomeColumns, c):
		case text == "":
			bad.AddAt(t.place(t.header, c), msgNoUnit.With(name, columns[c].kind.Examples()))
		default:
			bad.AddAt(t.place(t.header, c), i18n.Of(err))
		}
	}
	return bad.Err()
}
