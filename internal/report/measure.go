package report

import (
	"math"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/report/layout"
	"github.com/tailrace-hydro/tailrace/internal/words"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// A trait says how a measure's numbers are shown.
type trait int

const (
	summed  trait = 1 << iota // has a total
	signed                    // is a change
	visible                   // is never rounded to zero
	harmful                   // should be zero: is visible, and an alert
	chance                    // is never rounded up to certainty
)

// A measure is one figure of a T, such as a period's spill. Tables and charts
// are both made of measures. Where a T has no such figure, it is NaN.
type measure[T any] struct {
	name   string
	scale  words.Scale
	traits trait
	of     func(T) float64
}

func (m measure[T]) named(name string) measure[T] {
	m.name = name
	return m
}

func (m measure[T]) cell(si float64) layout.Cell {
	if math.IsNaN(si) {
		return layout.Cell{}
	}
	c := layout.Cell{SI: si, Scale: m.scale, Signed: m.traits&signed != 0, Alert: m.traits&harmful != 0 && m.scale.IsReal(si)}
	if m.traits&(visible|harmful) != 0 {
		c.Scale = c.Scale.Visible(si)
	}
	if m.traits&chance != 0 {
		c.Scale = c.Scale.Visible(1 - si)
	}
	return c
}

// column shows the measure with one row for each item.
func (m measure[T]) column(items []T) layout.Column {
	c := layout.Column{Name: m.name, Unit: m.scale.Unit, Numeric: true, Cell: func(row int) layout.Cell { return m.cell(m.of(items[row])) }}
	if m.traits&summed != 0 {
		c.Total = m.cell(sum(items, m.of))
	}
	return c
}

func columns[T any](items []T, measures ...measure[T]) []layout.Column {
	all := make([]layout.Column, len(measures))
	for i, m := range measures {
		all[i] = m.column(items)
	}
	return all
}

// percent writes a share with its sign, as neither 0% nor 100% unless it is.
func percent(share float64) string { return words.Shares.Visible(1 - share).Amount(share) }

// figure builds a measure.
func figure[T any](r *report, name i18n.Message, scale words.Scale, traits trait, of func(T) float64) measure[T] {
	return measure[T]{r.Say(name), scale, traits, of}
}

// periodMeasures are the figures of one reservoir in one period.
type periodMeasures struct {
	plan, target, energy, change, headBenefit, volumeBenefit, netBenefit              measure[*v1.Period]
	startStorage, inflow, loss, turbine, bypass, spill, storage, maxStorage, overfill measure[*v1.Period]
	level, maxLevel, head, demand, supply, shortage                                   measure[*v1.Period]
}

func (r *report) periodMeasures() periodMeasures {
	type period = *v1.Period
	itself := func(x float64) float64 { return x }
	supply := func(p period) float64 { return sum(p.GetSupplyM3(), itself) }
	shortage := func(p period) float64 { return sum(p.GetShortageM3(), itself) }
	return periodMeasures{
		plan:          figure(r, words.Plan, r.Energy, summed, period.GetPlanKwh),
		target:        figure(r, words.Target, r.Energy, summed, period.GetTargetKwh),
		energy:        figure(r, words.Schedule, r.Energy, summed, period.GetEnergyKwh),
		change:        figure(r, words.Change, r.Energy, summed|signed, func(p period) float64 { return p.GetEnergyKwh() - p.GetPlanKwh() }),
		headBenefit:   figure(r, words.HeadBenefit, r.Energy, summed|signed, period.GetHeadBenefitKwh),
		volumeBenefit: figure(r, words.VolumeBenefit, r.Energy, summed|signed, period.GetVolumeBenefitKwh),
		netBenefit:    figure(r, words.NetBenefit, r.Energy, summed|signed, func(p period) float64 { return p.GetHeadBenefitKwh() + p.GetVolumeBenefitKwh() }),
		startStorage:  figure(r, words.StartStorage, r.Volume, 0, period.GetStorageStartM3),
		inflow:        figure(r, words.Inflow, r.Volume, summed, period.GetInflowM3),
		loss:          figure(r, words.Loss, r.Volume, summed, period.GetLossM3),
		turbine:       figure(r, words.Turbine, r.Volume, summed, period.GetTurbineM3),
		bypass:        figure(r, words.Bypass, r.Volume, summed|visible, period.GetBypassM3),
		spill:         figure(r, words.Spill, r.Volume, summed|visible, period.GetSpillM3),
		storage:       figure(r, words.Storage, r.Volume, 0, period.GetStorageEndM3),
		maxStorage:    figure(r, words.MaxStorage, r.Volume, 0, period.GetMaxStorageM3),
		overfill:      figure(r, words.Overfill, r.Volume, harmful, period.GetOverfillM3),
		level:         figure(r, words.Level, r.Level, 0, period.GetLevelEndM),
		maxLevel:      figure(r, words.MaxLevel, r.Level, 0, period.GetMaxLevelM),
		head:          figure(r, words.Head, r.Level, 0, period.GetHeadM),
		demand:        figure(r, words.Demand, r.Volume, summed, func(p period) float64 { return supply(p) + shortage(p) }),
		supply:        figure(r, words.Supply, r.Volume, summed, supply),
		shortage:      figure(r, words.Shortage, r.Volume, summed|harmful, shortage),
	}
}

// userMeasures are the supply and the shortage of one of a reservoir's users.
func (r *report) userMeasures(user int) (supply, shortage measure[*v1.Period]) {
	return figure(r, words.Supply, r.Volume, summed, func(p *v1.Period) float64 { return p.GetSupplyM3()[user] }),
		figure(r, words.Shortage, r.Volume, summed|harmful, func(p *v1.Period) float64 { return p.GetShortageM3()[user] })
}

// A dated is any kind of period.
type dated interface {
	GetStart() string
	GetDays() int32
}

func (r *report) periodName(p dated) string { return r.Period(p.GetStart(), int(p.GetDays())) }

// byPeriod begins a table with a row for each period.
func byPeriod[P dated](r *report, title i18n.Message, periods []P) *layout.Table {
	t := &layout.Table{Title: r.Say(title), Rows: len(periods)}
	names := layout.Texts(r.Say(words.Period), func(row int) string { return r.periodName(periods[row]) })
	names.Total.Text = r.Say(words.Total)
	t.AddKey(names)
	return t
}
