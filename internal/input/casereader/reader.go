// Package casereader turns the document of a case file into a valid Case: it
// knows the file's keys, converts units and resamples series. What makes a case
// valid is for planning.Validate to say; this package finds the line or cell that
// each of its problems is about.
package casereader

import (
	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/input/document"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/units"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
)

// Version is the newest version of the file format.
const Version = 1

type reader struct {
	root   *entry
	tables *tables

	// What the rest of the file is read against.
	units      units.Set
	calendar   calendar.Calendar // nil if the horizon is faulty
	scenarios  []*v1.Scenario
	replanFrom string

	// years are those that every by_year series read so far covers.
	years []int
	// values counts the values of all series.
	values int
	// used describes the tables that were read.
	used []Table
	// warned and filled hold what was assumed.
	warned []invalid.Fault
	filled []filling

	bad invalid.List
	// failed holds the nodes whose value could not be read, and tainted those with a
	// problem at or below them.
	failed, tainted map[*document.Node]bool
	// misspelt holds, for a map, the key likely meant by each of its unknown keys.
	misspelt map[*document.Node][]string
	// origins give the location behind each value of a series or an axis.
	origins map[*document.Node]func(index int) location
	// axes holds the x and y of each curve.
	axes map[*document.Node][2]*entry
}

func read(root *document.Node, t *tables) (*File, error) {
	r := newReader(root, t)
	c := r.readCase(nil)
	if r.years != nil { // the scenarios are known only now
		years := r.years
		r = newReader(root, t)
		c = r.readCase(years)
	}
	if c != nil {
		r.locate(planning.Validate(c, nil))
	}
	if err := r.problems(); err != nil {
		return nil, err
	}
	return &File{Case: c, Tables: r.used, Warnings: r.warnings(), reader: r}, nil
}

func newReader(root *document.Node, t *tables) *reader {
	return &reader{
		root: &entry{Node: root}, tables: t,
		failed: map[*document.Node]bool{}, tainted: map[*document.Node]bool{},
		misspelt: map[*document.Node][]string{}, origins: map[*document.Node]func(int) location{},
		axes: map[*document.Node][2]*entry{},
	}
}

// readCase reads the whole file; years, if any, become the scenarios. It returns nil
// after a problem that would make every further check mislead.
func (r *reader) readCase(years []int) *v1.Case {
	e := r.root
	if e.Kind == document.Empty {
		r.fail(e, msgEmptyFile)
		return nil
	}
	if !r.knownVersion(e.get("version")) || !r.object(e, caseKeys) {
		return nil
	}
	c := &v1.Case{
		Name:       r.text(e.get("name")),
		Horizon:    r.horizon(e.get("horizon")),
		Units:      r.readUnits(e.get("units")),
		Scenarios:  each(r, e.get("scenarios"), msgWantScenarios, r.scenario),
		Shortage:   enum[v1.ShortageOrder](r, e.get("shortage")),
		ReplanFrom: r.date(e.get("replan_from")),
	}
	for _, year := range years {
		c.Scenarios = append(c.Scenarios, &v1.Scenario{Name: r.yearName(year)})
	}
	r.scenarios, r.replanFrom = c.GetScenarios(), c.GetReplanFrom()
	c.Reservoirs = each(r, e.get("reservoirs"), msgWantReservoirs, r.reservoir)
	for _, name := range []string{"units", "scenarios"} {
		if part := e.get(name); part != nil && r.tainted[part.Node] {
			return nil
		}
	}
	if r.calendar == nil || r.values > maxValues || r.overwhelmed() {
		return nil
	}
	return c
}

func (r *reader) knownVersion(e *entry) bool {
	switch version := r.count(e); {
	case e == nil || r.failed[e.Node]:
	case version > Version:
		r.fail(e, msgNewerVersion.With(version, Version))
		return false
	case version < 1:
		r.fail(e, msgBadVersion.With(version, Version))
	}
	return true
}

func (r *reader) horizon(e *entry) *v1.Horizon {
	var h *v1.Horizon
	if r.object(e, horizonKeys) {
		h = &v1.Horizon{
			Start:      r.date(e.get("start")),
			Step:       enum[v1.Step](r, e.get("step")),
			Periods:    r.count(e.get("periods")),
			Boundaries: each(r, e.get("boundaries"), msgWantDates, r.date),
		}
	}
	var err error
	r.calendar, err = calendar.New(h)
	r.locate(err)
	return h
}

func (r *reader) readUnits(e *entry) *v1.Units {
	if !r.object(e, unitsKeys) {
		e = nil
	}
	read := func(kind units.Kind) units.Unit {
		if unit := e.get(kind.Key()); unit != nil {
			return r.bareUnit(unit, of(kind))
		}
		return kind.Base()
	}
	r.units = units.Set{
		Volume: read(units.Volume), Energy: read(units.Energy), Level: read(units.Level), Flow: read(units.Flow), Power: read(units.Power),
	}
	return r.units.Proto()
}

func (r *reader) scenario(e *entry) *v1.Scenario {
	if !e.is(document.Map) {
		return &v1.Scenario{Name: r.text(e)}
	}
	r.object(e, scenarioKeys)
	return &v1.Scenario{Name: r.text(e.get("name")), Weight: optional(e.get("weight"), r.share)}
}
