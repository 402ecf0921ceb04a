package report

import (
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/tailrace-hydro/tailrace/internal/units"
	"github.com/tailrace-hydro/tailrace/internal/words"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// writeCSV writes one row for each run, reservoir and period. The headers are
// English in every language, and name their units as a case file does. A new column
// goes last, after the users' own, so that no other moves; and its name begins with neither
// "supply" nor "shortage", by which scripts find those.
func (r *report) writeCSV(w io.Writer) error {
	set, err := units.FromProto(r.result.GetUnits())
	if err != nil {
		return err
	}
	volume, energy, level := " ("+set.Volume.Name+")", " ("+set.Energy.Name+")", " ("+set.Level.Name+")"
	m := r.periodMeasures()
	measures := []measure[*v1.Period]{
		m.plan.named("plan" + energy), m.target.named("target" + energy),
		m.energy.named("energy" + energy), m.change.named("change" + energy),
		m.startStorage.named("storage_start" + volume), m.inflow.named("inflow" + volume), m.loss.named("loss" + volume),
		m.turbine.named("turbine" + volume), m.bypass.named("bypass" + volume), m.spill.named("spill" + volume),
		m.storage.named("storage_end" + volume), m.overfill.named("overfill" + volume),
		m.level.named("level_end" + level), m.head.named("head" + level),
		m.supply.named("supply" + volume), m.shortage.named("shortage" + volume),
		m.headBenefit.named("head_benefit" + energy), m.volumeBenefit.named("volume_benefit" + energy),
	}
	header := []string{"scenario", "scheme", "reservoir", "start", "days"}
	for _, m := range measures {
		header = append(header, m.name)
	}
	header = append(header, "unfinished")
	users := r.userNames()
	for _, user := range users {
		header = append(header, "supply "+words.Plain(user)+volume, "shortage "+words.Plain(user)+volume)
	}
	header = append(header, "outflow"+volume, "release_cut"+volume, "in_transit_end"+volume,
		"scheduled_supply"+volume, "scheduled_pass"+volume, "rule", "discharge", "robust", "proof")

	if r.namesNeedUnicode() {
		// Without this mark Excel reads the file in the system's own encoding.
		if _, err := io.WriteString(w, "\uFEFF"); err != nil {
			return err
		}
	}
	out := csv.NewWriter(w)
	if err := out.Write(header); err != nil {
		return err
	}
	for _, run := range r.result.GetRuns() {
		for _, res := range run.GetReservoirs() {
			if err := r.writeCSVRows(out, run, res, measures, users); err != nil {
				return err
			}
		}
	}
	out.Flush()
	return out.Error()
}

func (r *report) writeCSVRows(out *csv.Writer, run *v1.Run, res *v1.ReservoirRun, measures []measure[*v1.Period], users []string) error {
	keys := []string{csvText(run.GetScenario()), r.schemeCode(run.GetScheme()), csvText(res.GetName())}
	settings := r.csvSettings(run)
	for t, p := range res.GetPeriods() {
		row := append(slices.Clone(keys), csvText(p.GetStart()), strconv.Itoa(int(p.GetDays())))
		for _, m := range measures {
			row = append(row, csvNumber(m.scale.In(m.of(p))))
		}
		row = append(row, strconv.FormatBool(r.result.GetUnfinished()))
		perUser := make([]string, 2*len(users))
		for u, user := range res.GetDemands() {
			if i := slices.Index(users, user.GetName()); i >= 0 {
				perUser[2*i], perUser[2*i+1] = csvNumber(r.Volume.In(p.GetSupplyM3()[u])), csvNumber(r.Volume.In(p.GetShortageM3()[u]))
			}
		}
		row = append(row, perUser...)
		inTransit := math.NaN()
		if t == len(res.GetPeriods())-1 {
			inTransit = res.GetInTransitEndM3()
		}
		for _, volume := range []float64{outflow(p), p.GetReleaseCutM3(), inTransit, orNaN(p.ScheduledSupplyM3), orNaN(p.ScheduledPassM3)} {
			row = append(row, csvNumber(r.Volume.In(volume)))
		}
		if err := out.Write(append(row, settings...)); err != nil {
			return err
		}
	}
	return nil
}

// csvSettings gives a run's rule, the discharge solver if it is not the case's own, whether
// the run is part of a robust plan, and its proof if it has one.
func (r *report) csvSettings(run *v1.Run) []string {
	proof := run.GetSupplyProof()
	robust := r.robust != nil && run.GetScheme() == v1.Scheme_SCHEME_F4_OPTIMIZED
	if robust {
		proof = r.robust.GetSupplyProof()
	}
	discharge := r.result.GetSettings().GetDischarge()
	return []string{ruleName(run), enumName(discharge, "DISCHARGE_"), strconv.FormatBool(robust), enumName(proof, "SUPPLY_PROOF_")}
}

// userNames lists the users of all reservoirs, each name once.
func (r *report) userNames() []string {
	var names []string
	for _, res := range r.reservoirs() {
		for _, user := range res.GetDemands() {
			if !slices.Contains(names, user.GetName()) {
				names = append(names, user.GetName())
			}
		}
	}
	return names
}

func (r *report) namesNeedUnicode() bool {
	names := r.userNames()
	for _, res := range r.reservoirs() {
		names = append(names, res.GetName())
	}
	for _, s := range r.scenarios {
		names = append(names, s.mainRun().GetScenario())
	}
	return strings.ContainsFunc(strings.Join(names, ""), func(c rune) bool { return c > unicode.MaxASCII })
}

// csvText keeps a spreadsheet from reading a name as a formula.
func csvText(text string) string {
	text = words.Plain(text)
	if strings.IndexAny(strings.TrimSpace(text), "=+-@＝＋－＠") == 0 {
		return "'" + text
	}
	return text
}

// csvNumber writes the 15 digits that a spreadsheet keeps, which also drops the
// noise that a change of unit leaves in the last two. NaN is an empty cell.
func csvNumber(x float64) string {
	switch {
	case math.IsNaN(x):
		return ""
	case x == 0:
		return "0" // and not "-0"
	}
	return strconv.FormatFloat(x, 'g', 15, 64)
}
