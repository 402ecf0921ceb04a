package reservoir_test

import (
	"slices"
	"testing"

	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// pond has no plant, 100 m³ in store, and users who want 10 m³ each.
func pond(users ...reservoir.Demand) (*reservoir.Reservoir, *reservoir.Period) {
	return &reservoir.Reservoir{Level: reservoir.NewCurve([]float64{0}, []float64{10}), Demands: users},
		&reservoir.Period{Seconds: 1, MaxStorage: 200, Demands: slices.Repeat([]float64{10}, len(users))}
}

func TestWaterDecisionsByHand(t *testing.T) {
	town, farm, fish := reservoir.Demand{Rank: 0}, reservoir.Demand{Rank: 1}, reservoir.Demand{Rank: 2, Instream: true}
	for name, c := range map[string]struct {
		water         reservoir.Water
		storage       float64
		outflow, sent float64
		shortage      []float64
	}{
		"more supply than is wanted":         {reservoir.Water{Supply: 99}, 100, 30, 10, []float64{0, 0, 0}},
		"the last ranks are rationed":        {reservoir.Water{Supply: 14}, 100, 14, 0, []float64{0, 6, 10}},
		"a pass serves only instream users":  {reservoir.Water{Supply: 10, Pass: 7}, 100, 17, 7, []float64{0, 10, 3}},
		"the supply comes before the pass":   {reservoir.Water{Supply: 20, Pass: 50}, 22, 22, 2, []float64{0, 0, 8}},
		"spill beyond the pass is for users": {reservoir.Water{Pass: 12}, 227, 27, 12, []float64{0, 5, 0}},
	} {
		res, p := pond(town, farm, fish)
		var stage reservoir.Stage
		stage.Begin(res, p, reservoir.Scheduled, c.storage, 0)
		stage.Schedule(c.water)
		outflow, shortage := stage.Run(0).Outflow, make([]float64, 3)
		sent := stage.Allocate(outflow, shortage)
		same := func(a, b float64) bool { return near(a, b, 0) }
		if outflow != c.outflow || !same(sent, c.sent) || !slices.EqualFunc(shortage, c.shortage, same) {
			t.Errorf("%s: %v flows out, %v is sent on, and users lack %v", name, outflow, sent, shortage)
		}
	}
}

func TestSharedWaterComesFirstInItsRank(t *testing.T) {
	shared := reservoir.Demand{Instream: true, SameWater: true}
	res, p := pond(reservoir.Demand{}, shared, shared)
	p.Demands[2] = 6
	var stage reservoir.Stage
	stage.Begin(res, p, reservoir.CoverDemand, 8, 0)
	shortage := make([]float64, 3)
	stage.Allocate(stage.Run(0).Outflow, shortage)
	if res.Need(p) != 20 || !near(shortage[1], 2, 0) || shortage[0] != 10 || shortage[2] != 0 {
		t.Errorf("they need %v, and lack %v", res.Need(p), shortage)
	}
}

// The bypass passes the 10 m³ wanted here and the 5 wanted below, and the spillway a tenth of what the
// pool ends with above 30 m³: 15 + (80 − 30) / 10 = 20.
func TestAPassKeepsToTheSpillCapacity(t *testing.T) {
	res, p := pond(reservoir.Demand{})
	res.SpillCapacity, p.DemandBelow = reservoir.NewCurve([]float64{0, 30, 230}, []float64{0, 0, 20}), 5
	for pass, want := range map[float64]float64{3: 13, 8: 18, 60: 20} {
		var stage reservoir.Stage
		stage.Begin(res, p, reservoir.Scheduled, 100, 0)
		if stage.Schedule(reservoir.Water{Supply: 10, Pass: pass}); !near(stage.Run(0).Outflow, want, 0) {
			t.Errorf("a pass of %v lets out %v, want %v", pass, stage.Run(0).Outflow, want)
		}
	}
}
