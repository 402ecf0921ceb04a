package chartfile

import (
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/input/extract"
	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
	"github.com/tailrace-hydro/tailrace/internal/units"
)

// readOutputs settles each line's output from the claims of its headings.
func (r *reader) readOutputs(t keptTable, d draft) []output {
	before := r.bad.Len()
	for _, c := range t.captions {
		if belowInCaption().MatchString(spreadsheet.Fold(c.Text)) {
			r.fail(c, msgOutputBelowLine.With(c.Text))
		}
	}
	claims := make([]claim, len(t.lines))
	for i, l := range t.lines {
		claims[i] = r.claimOf(l)
	}
	if r.bad.Len() == before {
		r.giveUnits(t, d, claims)
	}
	firm := r.firmOutput(t, claims)
	if r.bad.Len() > before {
		return nil
	}
	hasAmounts := slices.ContainsFunc(claims, func(c claim) bool { return c.hasAmount })
	outputs := make([]output, len(claims))
	for i, c := range claims {
		switch at := t.lines[i].place(); {
		case c.hasAmount:
			outputs[i] = output{c.unit.Kind, roundTo15(c.amount * c.unit.SI)}
		case c.ofPlan:
			outputs[i] = output{units.Ratio, c.share}
		case firm > 0:
			outputs[i] = output{units.Power, roundTo15(c.share * firm)}
			r.note(t.grid.Name(), msgSharesOfFirm.With(amount(r.units.Power, firm)))
		case c.ofFirm:
			r.fail(at, msgNoFirmOutput)
		case hasAmounts:
			r.fail(at, msgShareOfWhat)
		default:
			outputs[i] = output{units.Ratio, c.share}
			r.note(t.grid.Name(), msgSharesOfPlan)
		}
	}
	return outputs
}

var (
	multipleWord = lazyRegexp(`倍|\bmultiples?\b`)
	// cornerWord matches a stub that speaks of the dates or the levels under it, and not of its row.
	cornerWord = lazyRegexp(`[月旬]|时段|水位|库容|month|period|level|elevation|storage`)
)

// claimOf joins what a line's headings say, and refuses a line whose output they leave in doubt.
func (r *reader) claimOf(l line) (all claim) {
	isOutput := false // whatever else the headings say
	for _, h := range l.headings {
		c := r.claimUnderStub(h)
		switch {
		case c.below:
			r.fail(h.cell, msgOutputBelowLine.With(h.Text))
			return all
		case c.unclear, c.hasAmount && all.hasAmount, c.hasShare && (all.hasShare || c.foreign):
			r.fail(h.cell, msgHeadingUnclear.With(h.Text))
			return all
		case c.hasAmount:
			all.amount, all.unit, all.hasAmount = c.amount, c.unit, true
		}
		if c.hasShare {
			all.share, all.hasShare = c.share, true
		}
		isOutput = isOutput || c.hasAmount && c.unit.Kind == units.Power || c.states() && !c.foreign && speaksOfOutput(h.stub+" "+h.Text)
		all.ofFirm, all.ofPlan, all.foreign = all.ofFirm || c.ofFirm, all.ofPlan || c.ofPlan, all.foreign || c.foreign
	}
	switch {
	case len(l.headings) == 0:
		r.fail(l.place(), msgLineWithoutHeading)
	case all.foreign && !isOutput, !all.states() && !all.ofFirm, all.ofFirm && all.ofPlan:
		named := slices.IndexFunc(l.headings, func(h heading) bool { return parseHeading(h.Cell, r.mark).foreign })
		r.fail(l.headings[max(named, 0)].cell, msgLineWithoutOutput.With(l.headings[max(named, 0)].Text))
	case !all.states():
		all.share, all.hasShare = 1, true // 保证出力线
	}
	return all
}

// claimUnderStub reads a heading with the stub of its row, which may say what a bare number or a share is.
func (r *reader) claimUnderStub(h heading) claim {
	c := parseHeading(h.Cell, r.mark)
	text := spreadsheet.Fold(h.stub)
	stub := parseHeading(spreadsheet.Cell{Kind: spreadsheet.Text, Text: text}, r.mark)
	c.below = c.below || stub.below
	if !c.isBare() && (c.hasAmount || !c.hasShare) {
		return c
	}
	stated := unitsIn([]cell{h.cell, {Cell: spreadsheet.Cell{Text: h.stub}}}, units.Power, units.Flow)
	switch isPercent := slices.Contains([]rune(text), '%'); {
	case !c.hasAmount:
	case len(stated) > 0:
		c.unit = stated[0]
	case isPercent:
		c = claim{share: hundredths(c.amount), hasShare: true, unclear: c.amount > 0 && c.amount <= mostLikelyShare}
	case multipleWord().MatchString(text):
		c = claim{share: c.amount, hasShare: true, ofFirm: !stub.ofPlan}
	}
	if c.hasShare {
		c.ofFirm, c.ofPlan = c.ofFirm || stub.ofFirm, c.ofPlan || stub.ofPlan
	}
	isCorner := extract.NamesTime(text) || cornerWord().MatchString(text)
	isNeutral := !stub.foreign || isCorner || speaksOfOutput(text) || c.unit.Kind == units.Power
	c.foreign = c.foreign || !isNeutral
	return c
}

// mostLikelyShare is the highest bare number that may well be a share of some output.
const mostLikelyShare = 3

// giveUnits finds the unit of the outputs that are bare numbers: in the captions, or else by the plant's capacity.
func (r *reader) giveUnits(t keptTable, d draft, claims []claim) {
	top := -1
	for i, c := range claims {
		if c.isBare() && (top < 0 || c.amount > claims[top].amount) {
			top = i
		}
	}
	if top < 0 {
		return
	}
	texts := slices.Clone(t.captions)
	for _, h := range t.lines[top].headings {
		texts = append(texts, h.cell)
	}
	unit, at := units.Power.Base(), t.lines[top].place()
	capacity := highest(d.reservoir.GetPlant().GetCapacityKw())
	switch stated := unitsIn(texts, units.Power); {
	case len(stated) == 1:
		unit = stated[0]
	case claims[top].amount == 0:
	default:
		var ok bool
		if unit, ok = r.unitByCapacity(claims[top].amount, capacity); !ok || len(stated) > 1 {
			r.fail(at, msgOutputNeedsUnit.With(at.Text))
		}
		r.note(at.place(), msgOutputUnitAssumed.With(unit.Label(), amount(unit, claims[top].amount*unit.SI), amount(unit, capacity)))
	}
	for i := range claims {
		if claims[i].isBare() {
			claims[i].unit = unit
		}
	}
}

// unitByCapacity finds the usual unit of power in which a chart's highest output suits the plant. If two do, it must
// be the larger, and the case's own.
func (r *reader) unitByCapacity(top, capacity float64) (unit units.Unit, ok bool) {
	const least, most = 0.03, 1.1 // of the capacity
	var suitable []units.Unit
	for _, name := range []string{"1e4 kW", "MW", "kW"} {
		if u, err := units.Parse(name); err == nil && top*u.SI >= least*capacity && top*u.SI <= most*capacity {
			suitable = append(suitable, u)
		}
	}
	if len(suitable) == 0 || top <= mostLikelyShare {
		return units.Power.Base(), false
	}
	return suitable[0], len(suitable) == 1 || suitable[0].Agrees(r.units.Power)
}

// firmOutput gives the firm output, kW, that a heading or a caption states, or 0.
func (r *reader) firmOutput(t keptTable, claims []claim) (firm float64) {
	isNeeded := slices.ContainsFunc(claims, func(c claim) bool { return !c.hasAmount })
	found := func(c cell, kW float64) {
		if isNeeded && firm != 0 && math.Abs(kW/firm-1) > 1e-9 {
			r.fail(c, msgTwoFirmOutputs.With(amount(r.units.Power, kW), amount(r.units.Power, firm)))
		}
		firm = kW
	}
	for _, c := range t.captions {
		if kW, _, ok := statedFirm(c.Text, r.mark); ok {
			found(c, kW)
		}
	}
	for i, c := range claims {
		if c.ofFirm && c.hasAmount && c.unit.Kind == units.Power && (!c.hasShare || c.share == 1) {
			found(t.lines[i].place(), c.amount*c.unit.SI)
		}
	}
	return firm
}
