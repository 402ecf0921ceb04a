package replay_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/report"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/casefile"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
)

// withdrawingByHand puts "target (east)" on the basin's store and a mill on both pools, and gives each less than it wants.
func withdrawingByHand(t *testing.T, c *v1.Case) *v1.Result {
	t.Helper()
	onPool := func(name string) *v1.Demand {
		return &v1.Demand{Name: name, Source: v1.Source_SOURCE_POOL, Priority: 1, AmountM3: &v1.Series{Constant: new(1e6)}}
	}
	store, lower := c.Reservoirs[0], c.Reservoirs[1]
	store.Demands, lower.Demands = append(store.Demands, onPool("target (east)"), onPool("mill")), append(lower.Demands, onPool("mill"))
	return must(planning.Simulate(t.Context(), c, &v1.Simulation{Scenario: "wet", Schedules: []*v1.Schedule{{
		Rule: v1.Rule_RULE_SCHEDULED, TargetsKwh: make([]float64, 4), SupplyM3: make([]float64, 8), PassM3: make([]float64, 8),
		WithdrawalM3: []float64{11e4, 12e4, 13e4, 14e4, 21e4, 22e4, 23e4, 24e4, 31e4, 32e4, 33e4, 34e4},
	}}}))
}

func TestWithdrawalsFollowTheirUsersByName(t *testing.T) {
	c := must(casefile.Load(basin))
	result := withdrawingByHand(t, c)
	slices.Reverse(c.Reservoirs[0].Demands)
	for _, format := range []report.Format{report.JSON, report.CSV, report.XLSX} {
		got, _ := replayed(t, c, written(result, format, i18n.Chinese), nil)
		if supply := got.GetRuns()[0].GetReservoirs()[0].GetPeriods()[1].GetSupplyM3(); supply[0] != 22e4 || supply[1] != 12e4 {
			t.Errorf("%s: February's supply is %v", format, supply)
		}
	}
}

func TestBadWithdrawalsNameTheirCells(t *testing.T) {
	c := must(casefile.Load(basin))
	result := withdrawingByHand(t, c)
	const east, mill = "scheduled_withdrawal target", "scheduled_withdrawal mill"
	for want, spoil := range map[string]func(*sheet){
		`(scheduled_withdrawal) of "mill"; write the most`:    func(s *sheet) { s.set(3, mill, "") },
		`row 2: has no number for the "Scheduled withdrawal"`: func(s *sheet) { s.set(1, mill, "notes") },
		"4: is negative": func(s *sheet) { s.set(4, mill, "-1") },
		`6: is a withdrawal of "target (east)", who does not draw`: func(s *sheet) { s.set(6, east, "5") },
		`1: is a withdrawal of "farm", but no such user`:           func(s *sheet) { s.set(1, mill, "scheduled_withdrawal farm (m3)") },
		"names a column for the second time":                       func(s *sheet) { s.set(1, east, mill+" (m3)") },
		"has no unit":                                              func(s *sheet) { s.set(1, mill, mill) },
	} {
		s := opened(result)
		spoil(s)
		if _, err := load(t, c, s.saved(), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	text := string(written(result, report.JSON, i18n.English))
	for want, change := range map[string][2]string{
		"periods[0].scheduled_withdrawal_m3: has 3 values, but 2":      {"110000,", "110000, 1,"},
		`periods[0].scheduled_withdrawal_m3: is a withdrawal of "mil"`: {`"mill"`, `"mil"`},
	} {
		_, err := load(t, c, []byte(strings.ReplaceAll(text, change[0], change[1])), nil)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
