package rulechart

import (
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/units"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A frame is what any chart of one reservoir is drawn in: its days, and the bounds of the pool on them.
type frame struct {
	Problem
	r       int
	res     *reservoir.Reservoir
	periods []reservoir.Period

	days      []int
	crossings []crossing
	// tops holds the most that the pool can hold on each of the days, and highest the most of those.
	tops    []float64
	highest float64
}

func newFrame(p Problem, r int) *frame {
	f := &frame{Problem: p, r: r, res: &p.Record.Reservoirs[r], periods: p.Record.Scenarios[0].Periods[r], days: p.days()}
	f.crossings = crossings(p.Record, f.days)
	limits := make([]float64, len(f.periods)+1)
	for t := range limits {
		limits[t] = f.top(t)
	}
	f.tops = f.onDays(limits, nil, math.Max)
	f.highest = slices.Max(f.tops)
	return f
}

// top is the most that period t can start with. The first takes that of the same day a year later.
func (f *frame) top(t int) float64 {
	if t == 0 {
		t = f.Record.Years[0].To
	}
	return f.periods[t-1].MaxStorage
}

// line turns a storage on each of the chart's days into levels, in hundredths of the case's unit. Where the
// line meets the top or the bottom of the pool it lies just beyond, so that a full or an empty pool is not on it.
func (f *frame) line(storages []float64) []float64 {
	levels := make([]float64, len(storages))
	for row, storage := range storages {
		levels[row] = f.level(row, storage)
	}
	return levels
}

func (f *frame) level(row int, storage float64) float64 {
	const hundredths = 100
	unit, beyond := f.Case.Units.Level, 0.0
	switch {
	case storage >= f.tops[row]:
		storage, beyond = f.tops[row], 1
	case storage <= f.res.Dead:
		storage, beyond = f.res.Dead, -1
	}
	return (math.RoundToEven(f.res.Level.At(storage)/unit.SI*hundredths) + beyond) / hundredths * unit.SI
}

// A ruler rounds numbers to a step that people can read.
type ruler struct {
	unit units.Unit
	// A step is times / per, which are whole numbers.
	times, per float64
}

// shareRuler has so many steps from 0 to 1.
func shareRuler(steps float64) ruler { return ruler{units.Ratio.Base(), 1, steps} }

// newRuler has for its step the highest power of ten in a unit of which at least so many make up a value.
func newRuler(unit units.Unit, highest, leastSteps float64) ruler {
	const finest = 1e9
	r := ruler{unit, 1, 1}
	for highest/unit.SI/r.times >= 10*leastSteps {
		r.times *= 10
	}
	for highest/unit.SI*r.per < leastSteps && r.per < finest {
		r.per *= 10
	}
	return r
}

func (r ruler) round(value float64, to func(float64) float64) float64 {
	return to(value/r.unit.SI*r.per/r.times) * r.times / r.per * r.unit.SI
}

// capacity is the plant's highest, kW.
func (f *frame) capacity() (kW float64) {
	for t := range f.periods {
		kW = max(kW, f.periods[t].MaxEnergy/f.periods[t].Hours())
	}
	return kW
}

// powers rounds the plant's outputs.
func (f *frame) powers() ruler {
	const leastSteps = 300
	return newRuler(f.Case.Units.Power, f.capacity(), leastSteps)
}
