package report

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/tailrace-hydro/tailrace/internal/units"
	"github.com/tailrace-hydro/tailrace/internal/words"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// writeCSV writes one row for each run, reservoir and period. The headers are
// English in every language, and name their units as a case file does.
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
	for _, p := range res.GetPeriods() {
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
		if err := out.Write(append(row, perUser...)); err != nil {
			return err
		}
	}
	return nil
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
// noise that a change of unit leaves in the last two.
func csvNumber(x float64) string {
	if x == 0 {
		return "0" // and not "-0"
	}
	return strconv.FormatFloat(x, 'g', 15, 64)
}
