package report

import (
	"slices"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

func TestFindingsMergeOnlyNeighboursWithOneCause(t *testing.T) {
	res := &v1.ReservoirRun{}
	for _, start := range []string{"2024-02-27", "2024-02-28", "2024-02-29", "2024-03-01", "2024-03-02"} {
		res.Periods = append(res.Periods, &v1.Period{Start: start, Days: 1})
	}
	r, err := newReport(&v1.Result{Runs: []*v1.Run{{Reservoirs: []*v1.ReservoirRun{res}}}}, i18n.English)
	if err != nil {
		t.Fatal(err)
	}
	const balanced, overfill = v1.Reason_REASON_BALANCED, v1.Reason_REASON_OVERFILL
	const breach = v1.Reason_REASON_BREACH_NO_WATER
	const storage, output = v1.OperatingLimit_OPERATING_LIMIT_MIN_STORAGE, v1.OperatingLimit_OPERATING_LIMIT_MIN_OUTPUT
	var got []string
	for _, f := range r.findings("", []*v1.Explanation{
		{Start: "2024-02-27", Reason: balanced, ChangeKwh: 1},
		{Start: "2024-02-27", Reason: overfill, VolumeM3: 70},
		{Start: "2024-02-28", Reason: balanced, ChangeKwh: 2},
		{Start: "2024-02-28", Reason: overfill, VolumeM3: 50},
		{Start: "2024-03-01", Reason: balanced, ChangeKwh: 4},
		{Start: "2024-03-02", Reason: balanced, ChangeKwh: -8},
		{Start: "2024-03-01", Reason: breach, BrokenLimit: storage, VolumeM3: 30},
		{Start: "2024-03-01", Reason: breach, BrokenLimit: output, ChangeKwh: -5},
		{Start: "2024-03-01", Reason: v1.Reason_REASON_CAPACITY_REACHED, EnergyKwh: new(100.0)},
		{Start: "2024-03-02", Reason: breach, BrokenLimit: storage, VolumeM3: 40},
		{Start: "2024-03-02", Reason: breach, BrokenLimit: output, ChangeKwh: -6},
		{Start: "2024-03-02", Reason: v1.Reason_REASON_CAPACITY_REACHED, EnergyKwh: new(200.0)},
	}) {
		got = append(got, r.Explain(f.total, f.days))
	}
	want := []string{
		"27–28 Feb: raised 3 kWh to keep closer to the plan overall",
		"27–28 Feb: up to 70 m³ over the maximum storage; the spillway cannot pass the excess",
		"1 Mar: raised 4 kWh to keep closer to the plan overall",
		"2 Mar: lowered 8 kWh to keep closer to the plan overall",
		"1–2 Mar: the minimum storage is broken by 40 m³; no water is left that can be let out",
		"1–2 Mar: the minimum output is broken by 11 kWh; no water is left that can be let out",
		"1–2 Mar: generates 300 kWh; the plant is at its available capacity",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestPercentIsCertainOnlyWhenItIs(t *testing.T) {
	for share, want := range map[float64]string{0: "0.0%", 0.0001: "0.01%", 0.125: "12.5%", 0.9999: "99.99%", 1: "100.0%"} {
		if got := percent(share); got != want {
			t.Errorf("percent(%v) = %s, want %s", share, got, want)
		}
	}
}
