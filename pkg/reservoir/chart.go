package reservoir

import "github.com/tailrace-hydro/tailrace/internal/lanes"

// DaysInChart is the length of a chart's year, in which 29 February is the 28th.
const DaysInChart = 365

// DaysUntil counts from one day of a chart's year to another, through New Year if need be.
func DaysUntil(from, to int) int { return (to - from + DaysInChart) % DaysInChart }

// onLine is how near to a line, m, a pool stands on it. A level that went through the storage curve is not exact.
const onLine = 1e-6

// A Chart is the rule chart of one reservoir.
type Chart struct {
	// Days holds the days of the year, from 0, on which the lines are given. They go once round
	// the year from any day. A chart with one zone needs none.
	Days []int
	// Zones go from the bottom of the pool up. There is at least one.
	Zones []Zone
}

// A Zone is a band of levels, and what to do in a period that starts in it.
type Zone struct {
	// Line is the level of its foot on each of the chart's Days. The first zone has none.
	Line []float64
	// Output is in the Unit.
	Output float64
	Unit   OutputUnit
	// Pass is the share to pass on of what the reservoirs downstream lack for their own supply.
	Pass float64
	// Shares holds the share to supply of each of the reservoir's demands.
	Shares []float64
}

// An OutputUnit is what a zone's output is stated in.
type OutputUnit uint8

// The units of output.
const (
	Power     OutputUnit = iota // kW
	PlanShare                   // of the period's plan
	Outflow                     // m³/s, at least
)

// AppendCharts appends the charts of all reservoirs as one candidate for a ChartScorer.
func AppendCharts(candidate []float64, charts []Chart) []float64 {
	for _, chart := range charts {
		for _, z := range chart.Zones {
			candidate = append(append(append(candidate, z.Line...), z.Output, z.Pass), z.Shares...)
		}
	}
	return candidate
}

// LineOn is the level of a zone's line on a day of the year.
func (c *Chart) LineOn(zone, day int) float64 {
	at, line := c.position(day), c.Zones[zone].Line
	return at.between(line[at.before], line[at.after])
}

// A position is where a day falls between two of a chart's Days.
type position struct {
	before, after int
	along         float64
}

func (c *Chart) position(day int) position {
	var p position
	for i, given := range c.Days {
		if DaysUntil(given, day) < DaysUntil(c.Days[p.before], day) {
			p.before = i
		}
	}
	if len(c.Days) > 1 {
		p.after = (p.before + 1) % len(c.Days)
		p.along = float64(DaysUntil(c.Days[p.before], day)) / float64(DaysUntil(c.Days[p.before], c.Days[p.after]))
	}
	return p
}

func (p position) between(before, after float64) float64 {
	return before + float64(p.along*(after-before))
}

// A chartForm tells where the numbers of one reservoir's chart stand in a candidate.
type chartForm struct {
	zones     []zoneForm
	days      int
	positions [DaysInChart]position
}

// A zoneForm has the index of the zone's output. Its line ends there, and its Pass and Shares follow.
type zoneForm struct {
	output int
	unit   OutputUnit
}

// formsOf lays out candidates that are shaped like the given charts, and tells their length.
func formsOf(charts []Chart) (forms []chartForm, length int) {
	forms = make([]chartForm, len(charts))
	for r := range charts {
		chart, form := &charts[r], &forms[r]
		form.days = len(chart.Days)
		for _, z := range chart.Zones {
			form.zones = append(form.zones, zoneForm{length + len(z.Line), z.Unit})
			length += len(z.Line) + 2 + len(z.Shares)
		}
		for day := range form.positions {
			form.positions[day] = chart.position(day)
		}
	}
	return forms, length
}

// A zoneIndex numbers a chart's zones from the bottom.
type zoneIndex int

// zoneOf finds the zone of a level in candidate c, whose numbers are given as rows. On a line it is that line's zone, and on
// several the lowest of theirs. So a full pool, in which the upper lines of many charts meet, is not drawn down at the highest output.
func (f *chartForm) zoneOf(numbers [][]float64, c lanes.Lane, day int, level float64) (zone zoneIndex) {
	at := &f.positions[day]
	for z := 1; z < len(f.zones); z++ {
		levels := numbers[f.zones[z].output-f.days:]
		line := at.between(levels[at.before][c], levels[at.after][c])
		if level >= line-onLine {
			zone = zoneIndex(z)
		}
		if level <= line+onLine {
			break
		}
	}
	return zone
}

// read writes what a zone of candidate c asks of a period.
func (f *chartForm) read(numbers [][]float64, c lanes.Lane, zone zoneIndex, p *Period, to *asked) {
	for z, form := range f.zones {
		if zone != zoneIndex(z) {
			continue
		}
		rows := numbers[form.output:]
		energy, water := form.unit.per(p)
		to.target[c], to.outflow[c], to.passShare[c] = float64(rows[0][c]*energy), float64(rows[0][c]*water), rows[1][c]
		for i, share := range to.shares {
			share[c] = rows[2+i][c]
		}
		break
	}
}

// per tells what an output of 1 asks of a period: either energy or water.
func (u OutputUnit) per(p *Period) (energy, water float64) {
	switch u {
	case Power:
		return p.Hours(), 0
	case PlanShare:
		return p.Plan, 0
	}
	return 0, p.Seconds
}
