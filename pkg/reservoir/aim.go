package reservoir

import "math"

// An Aim is what a schedule seeks once the users are served and the limits kept. It sets
// the cost, which is the last of the objectives.
type Aim uint8

// The aims.
const (
	FollowPlan Aim = iota // the least deviation from the plan
	MostWorth             // the most price × energy
	FirmOutput            // the highest least output, and then the most energy
)

// PeriodCost is what a plant's energy in a period adds to the cost. Under FirmOutput the cost
// also has −FirmWorth × the least output.
func (a Aim) PeriodCost(p *Period, energy float64) float64 {
	switch a {
	case MostWorth:
		return -float64(p.Price * energy)
	case FirmOutput:
		return -energy
	}
	return p.Deviation(energy)
}

// FirmWorth is the energy, kWh, that a kW of least output counts for. It is an exact penalty: no plant
// gains a hundred kW in every period by giving up one in its worst, so the least output comes first.
func (m *Model) FirmWorth() (kWh float64) {
	const weight = 100
	for t := range m.Periods() {
		kWh += float64(weight * m.Scenarios[0].Periods[0][t].Hours())
	}
	return kWh
}

// HasCapacity reports whether any plant can run in period t. Only such periods count for the least output.
func (sc *Scenario) HasCapacity(t int) bool {
	for _, periods := range sc.Periods {
		if p := &periods[t]; p.MaxEnergy > 0 && p.MaxTurbine > 0 {
			return true
		}
	}
	return false
}

// LeastOutput is the lowest mean output, kW, that all plants give together in any period of a trace.
func (sc *Scenario) LeastOutput(trace [][]Balance) float64 {
	least := math.Inf(1)
	for t := range sc.Periods[0] {
		var energy float64
		for r := range trace {
			energy += trace[r][t].Energy
		}
		if sc.HasCapacity(t) {
			least = lesser(least, energy/sc.Periods[0][t].Hours())
		}
	}
	if math.IsInf(least, 1) {
		return 0
	}
	return least
}

// A firmTally finds the LeastOutput of each candidate in a block.
type firmTally struct {
	worth         float64
	energy, least []float64 // the first is that of the period being run
	counted       bool
}

func (f *firmTally) endPeriod(sc *Scenario, t int) {
	if hours := sc.Periods[0][t].Hours(); sc.HasCapacity(t) {
		for c, energy := range f.energy {
			if output := energy / hours; !f.counted || output < f.least[c] {
				f.least[c] = output
			}
		}
		f.counted = true
	}
	clear(f.energy)
}

// endScenario takes the worth of the least output off each cost, and starts afresh.
func (f *firmTally) endScenario(costs []float64) {
	for c, least := range f.least {
		costs[c] -= float64(f.worth * least)
	}
	clear(f.least)
	f.counted = false
}
