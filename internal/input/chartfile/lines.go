package chartfile

import (
	"cmp"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/extract"
	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/units"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// A knownLine is a line whose numbers have been read.
type knownLine struct {
	line
	output   output
	levelsM  []float64
	levelSum float64
}

// place is that of the line's nearest heading, or else of its first level.
func (l line) place() cell {
	if len(l.headings) == 0 {
		return l.levels[0]
	}
	return l.headings[len(l.headings)-1].cell
}

// readLines turns a table's lines into a reservoir's zones.
func (r *reader) readLines(t keptTable, d draft) {
	for _, fault := range t.faults {
		r.bad.AddAt(fault.Place, fault.Message)
	}
	if len(t.faults) > 0 {
		return
	}
	var numbers []cell
	texts := slices.Clone(t.captions)
	for _, l := range t.lines {
		numbers = append(numbers, l.levels...)
		for _, h := range l.headings {
			texts = append(texts, h.cell)
		}
	}
	r.mark = decimalMark(t.grid, slices.Concat(numbers, texts))
	before := r.bad.Len()
	outputs := r.readOutputs(t, d)
	if r.bad.Len() > before { // the columns may be no levels at all
		return
	}
	axis, labels, dated := r.axisOf(t, texts)
	lines, g := make([]knownLine, len(t.lines)), r.gaugeOf(d)
	for i, l := range t.lines {
		lines[i] = knownLine{line: l, output: outputs[i]}
		if unit, ok := r.unitOfLine(t, l); ok {
			lines[i].levelsM = g.levels(l.levels, unit)
			g.doubtLine(l.levels, lines[i].levelsM)
		}
		for _, level := range lines[i].levelsM {
			lines[i].levelSum += level
		}
	}
	if !dated || r.bad.Len() > before {
		return
	}
	r.setDates(d, axis, labels)
	r.addZones(t, d, axis, lines)
	r.checkCapacity(d, leastCredibleOutput, leastUsualOutput)
}

// axisOf gives the days of a table's rows, and the cells that stand for them.
func (r *reader) axisOf(t keptTable, captions []cell) (axis timeAxis, labels []cell, ok bool) {
	if t.labels == nil {
		axis, ok = r.axisOfCase(t.lines[0].levels, captions)
		return axis, t.lines[0].levels, ok
	}
	if t.monthsAreGuessed && !r.startsInJanuary() {
		r.fail(t.labels.cells[0], msgMonthsOrPeriods)
		return axis, nil, false
	}
	axis, ok = r.readAxis(*t.labels, captions)
	return axis, t.labels.cells, ok
}

var storageWord = lazyRegexp(`库容|蓄水量|\b(storage|volume)s?\b`)

// unitOfLine finds the unit of a line's numbers: in its headings, or else in the captions, or else the case's of level.
func (r *reader) unitOfLine(t keptTable, l line) (units.Unit, bool) {
	var own []cell
	for _, h := range l.headings {
		own = append(own, h.cell)
	}
	for _, cells := range [][]cell{own, t.captions} {
		switch found := unitsIn(cells, units.Level, units.Volume); {
		case len(found) == 1:
			return found[0], true
		case len(found) > 1:
			r.bad.AddAt(t.grid.Name(), msgTwoUnits.With(found[0].Name, found[1].Name))
			return units.Unit{}, false
		}
	}
	for _, c := range slices.Concat(own, t.captions) {
		if storageWord().MatchString(spreadsheet.Fold(c.Text)) && !numberInText().MatchString(c.Text) {
			r.fail(c, msgStorageNeedsUnit.With(c.Text))
			return units.Unit{}, false
		}
	}
	r.note(t.grid.Name(), msgLevelUnitAssumed.With(r.units.Level.Label()))
	return r.units.Level, true
}

// unitsIn lists the different units of some kinds that cells state.
func unitsIn(cells []cell, kinds ...units.Kind) (found []units.Unit) {
	for _, c := range cells {
		for _, u := range extract.UnitsIn(c.Text) {
			if slices.Contains(kinds, u.Kind) && u.Per == units.Once && !slices.ContainsFunc(found, u.Agrees) {
				found = append(found, u)
			}
		}
	}
	return found
}

// addZones gives each line the zone above it, and the pool under them all one with no output.
func (r *reader) addZones(t keptTable, d draft, axis timeAxis, lines []knownLine) {
	slices.SortStableFunc(lines, func(a, b knownLine) int {
		return cmp.Or(cmp.Compare(a.levelSum, b.levelSum), cmp.Compare(a.output.value, b.output.value))
	})
	var listed []i18n.Message
	for i, l := range lines {
		if below := lines[max(i-1, 0)]; l.output.kind == below.output.kind && l.output.value < below.output.value {
			r.fail(l.place(), msgOutputFalls.With(r.word(l.output), r.word(below.output), below.place().address))
		}
		listed = append(listed, r.word(l.output))
	}
	r.note(t.grid.Name(), msgLinesRead.With(d.Reservoir, i18n.Join(i18n.Comma, listed...)))

	lowest, bottom := lines[0], new(v1.Zone)
	output{kind: lowest.output.kind}.setIn(bottom)
	r.addZone(d, bottom, lowest.place())
	if lowest.output.value != 0 {
		r.note(lowest.place().place(), msgNothingBelow)
	} else if len(lines) > 1 && staysBelow(lowest.levelsM, lines[1].levelsM) {
		lines = lines[1:] // it parts two zones that are alike
	}
	for _, l := range lines {
		zone := new(v1.Zone)
		l.output.setIn(zone)
		r.addZone(d, zone, l.place())
		r.setLine(d, len(d.Zones)-1, axis, l.levels, l.levelsM)
	}
}

func staysBelow(lower, upper []float64) bool {
	for i := range lower {
		if lower[i] >= upper[i] {
			return false
		}
	}
	return true
}
