package replay

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/input/suggest"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

// assemble turns a file's rows into the simulation's schedules.
func (f *File) assemble(path string, read *contents) error {
	var bad invalid.List
	if f.runs = f.outline.sortIntoRuns(read.rows, &bad); bad.Len() > 0 {
		return bad.Err()
	}
	if len(f.runs) == 0 {
		return invalid.New(path, msgAllPast.With(f.outline.calendar.Date(f.outline.past)))
	}
	if shared := f.sharedRun(read.robust); shared != nil {
		s := f.outline.schedule(path, shared, &bad)
		s.Scenario = ""
		f.Simulation.Schedules = append(f.Simulation.Schedules, s)
		return bad.Err()
	}
	asked := f.Simulation.GetScenario()
	for _, r := range f.runs {
		switch scenario := r.first.scenario; {
		case asked != "" && scenario != asked:
		case !f.outline.hasScenario(scenario):
			bad.AddAt(r.first.place(scenarioColumn), msgNoSuchScenario.With(scenario, suggest.Advice(scenario, f.outline.scenarios)))
		default:
			f.Simulation.Schedules = append(f.Simulation.Schedules, f.outline.schedule(path, r, &bad))
		}
	}
	if bad.Len() == 0 && len(f.Simulation.GetSchedules()) == 0 {
		var scenarios []string
		for _, r := range f.runs {
			scenarios = append(scenarios, r.first.scenario)
		}
		bad.Add(path, msgScenarioNotInFile.With(asked, suggest.Advice(asked, scenarios)))
	}
	return bad.Err()
}

// sharedRun returns the run that is for every scenario to be run; nil if each has its own.
func (f *File) sharedRun(robust bool) *run {
	first := f.runs[0]
	// The JSON and the workbook of a robust plan have its schedule once for all, and again in each scenario.
	if i := slices.IndexFunc(f.runs, func(r *run) bool { return r.first.scenario == "" }); i >= 0 {
		if place, shared := f.outline.firstDisagreement(f.runs, f.runs[i]); !place.IsZero() {
			f.note(place, msgSharedOneIsRead.With(shared))
		}
		return f.runs[i]
	}
	if robust {
		place, other := f.outline.firstDisagreement(f.runs, first)
		if place.IsZero() {
			return first
		}
		f.note(place, msgNoLongerShared.With(other))
		return nil
	}
	if asked := f.Simulation.GetScenario(); len(f.runs) == 1 && f.outline.hasScenario(asked) && asked != first.first.scenario {
		f.note(first.first.place(scenarioColumn), msgOtherScenario.With(first.first.scenario, asked))
		return first
	}
	return nil
}
