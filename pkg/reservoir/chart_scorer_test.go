package reservoir_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tailrace-hydro/tailrace/internal/testutil/synthetic"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

func candidatesOf(sets [][]reservoir.Chart) (candidates []float64) {
	for _, charts := range sets {
		candidates = reservoir.AppendCharts(candidates, charts)
	}
	return candidates
}

func scoreCharts(rec *reservoir.Record, allowed reservoir.Allowances, sets ...[]reservoir.Chart) []float64 {
	objectives := make([]float64, len(sets)*rec.Objectives())
	reservoir.NewChartScorer(rec, sets[0], allowed).Score(candidatesOf(sets), objectives)
	return objectives
}

// anyAllowances excuses nothing for a quarter of the seeds.
func anyAllowances(rec *reservoir.Record, seed uint64) (allowed reservoir.Allowances) {
	if seed%4 == 0 {
		return allowed
	}
	random := rand.New(rand.NewPCG(seed, 7))
	draw := func() reservoir.Allowance {
		return reservoir.Allowance{Share: max(0.7*random.Float64()-0.2, 0), ByPeriods: random.IntN(2) == 0}
	}
	allowed.Limits, allowed.Output, allowed.Users = draw().Share, draw(), make([][]reservoir.Allowance, len(rec.Reservoirs))
	for r, res := range rec.Reservoirs {
		for range res.Demands {
			allowed.Users[r] = append(allowed.Users[r], draw())
		}
	}
	return allowed
}

// A spell is a year or a period, with a value for each of its periods that counts.
type spell struct {
	values []float64
	weight float64
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}

// spells cuts a record into years or periods. Those in which no period counts are left out.
func spells(rec *reservoir.Record, byPeriods bool, value func(t int) (v float64, counts bool)) (all []spell) {
	for _, year := range rec.Years {
		for t := year.From; t < year.To; t++ {
			if byPeriods || t == year.From {
				all = append(all, spell{weight: year.Weight})
			}
			if v, counts := value(t); counts {
				all[len(all)-1].values = append(all[len(all)-1].values, v)
			}
		}
	}
	return slices.DeleteFunc(all, func(s spell) bool { return s.values == nil })
}

// unexcused drops the worst spells for as long as they weigh no more than a share of all, and gives the rest, worst first.
func unexcused(all []spell, share float64, badness func([]float64) float64) []spell {
	var whole, dropped float64
	for _, s := range all {
		whole += s.weight
	}
	slices.SortStableFunc(all, func(a, b spell) int { return cmp.Compare(badness(b.values), badness(a.values)) })
	for len(all) > 0 && dropped+all[0].weight <= share*whole+1e-9 {
		dropped, all = dropped+all[0].weight, all[1:]
	}
	return all
}

// charge is the weighted sum of a value, less what an allowance excuses.
func charge(rec *reservoir.Record, allowed reservoir.Allowance, value func(t int) (v float64, counts bool)) (total float64) {
	for _, s := range unexcused(spells(rec, allowed.ByPeriods, value), allowed.Share, sum) {
		total += s.weight * sum(s.values)
	}
	return total
}

// A naiveScore works out a chart's objectives from its trace.
type naiveScore struct {
	*reservoir.Record
	allowed reservoir.Allowances
	trace   [][]reservoir.Balance
}

// overAll sums a value over the reservoirs of a period.
func (s naiveScore) overAll(value func(*reservoir.Period, reservoir.Balance) float64) func(int) (float64, bool) {
	return func(t int) (total float64, counts bool) {
		for r, periods := range s.Scenarios[0].Periods {
			total += value(&periods[t], s.trace[r][t])
		}
		return total, true
	}
}

func (s naiveScore) objectives() []float64 {
	all, layout := make([]float64, s.Objectives()), s.Layout()
	limit := func(k int, breach func(*reservoir.Period, reservoir.Balance) float64) {
		if k >= 0 {
			all[k] = charge(s.Record, reservoir.Allowance{Share: s.allowed.Limits}, s.overAll(breach))
		}
	}
	limit(0, func(p *reservoir.Period, b reservoir.Balance) float64 { return max(b.End-p.MaxStorage, 0) })
	limit(layout.OutflowBreach, func(_ *reservoir.Period, b reservoir.Balance) float64 {
		return b.Breaches.Outflow + b.Breaches.Fall + b.Breaches.Rise
	})
	limit(layout.ReleaseCut, func(_ *reservoir.Period, b reservoir.Balance) float64 { return b.ReleaseCut })
	limit(layout.StorageBreach, func(p *reservoir.Period, b reservoir.Balance) float64 { return max(p.MinStorage-b.End, 0) })
	limit(layout.EnergyBreach, func(p *reservoir.Period, b reservoir.Balance) float64 { return max(p.MinEnergy-b.Energy, 0) })
	var cuts float64
	for r, res := range s.Reservoirs {
		for i := range res.Demands {
			cuts += s.chargeUser(all, r, i)
		}
	}
	cost := s.cost()
	if s.Aim != reservoir.FollowPlan {
		cuts *= math.Abs(cost) / float64(s.Periods())
	}
	all[layout.Cost] = cost + cuts
	return all
}

// chargeUser adds what user i of reservoir r lacks, and gives the price of its cuts if any may be excused.
func (s naiveScore) chargeUser(all []float64, r, i int) (price float64) {
	var allowed reservoir.Allowance
	if s.allowed.Users != nil {
		allowed = s.allowed.Users[r][i]
	}
	user, layout := s.Reservoirs[r].Demands[i], s.Layout()
	total := func(allowed reservoir.Allowance, value func(lack, amount float64) float64) float64 {
		return charge(s.Record, allowed, func(t int) (float64, bool) {
			amount := s.Scenarios[0].Periods[r][t].Demands[i]
			return value(s.trace[r][t].Shortage[i], amount), amount > 0
		})
	}
	all[layout.Shortage(s.Rank(user))] += total(allowed, func(lack, _ float64) float64 { return lack })
	if user.Protected > 0 {
		all[layout.Protected(s.Rank(user))] += total(reservoir.Allowance{}, func(lack, amount float64) float64 {
			return max(lack-(1-user.Protected)*amount, 0)
		})
	}
	if allowed.Share == 0 {
		return 0
	}
	ranksBelow := layout.Ranks - 1 - s.Rank(user)
	return []float64{1, 4, 16, 64}[min(ranksBelow, 3)] *
		total(reservoir.Allowance{}, func(lack, amount float64) float64 { return lack * lack / (amount * amount) })
}

func (s naiveScore) cost() float64 {
	energy := s.overAll(func(_ *reservoir.Period, b reservoir.Balance) float64 { return b.Energy })
	total := func(value func(int) (float64, bool)) float64 { return charge(s.Record, reservoir.Allowance{}, value) }
	switch s.Aim {
	case reservoir.FollowPlan:
		return total(s.overAll(func(p *reservoir.Period, b reservoir.Balance) float64 { return p.Deviation(b.Energy) }))
	case reservoir.MostWorth:
		return -total(s.overAll(func(p *reservoir.Period, b reservoir.Balance) float64 { return p.Price * b.Energy }))
	}
	sc, cost := &s.Scenarios[0], -total(energy)
	outputs := spells(s.Record, s.allowed.Output.ByPeriods, func(t int) (float64, bool) {
		kWh, _ := energy(t)
		return kWh / sc.Periods[0][t].Hours(), sc.HasCapacity(t)
	})
	if kept := unexcused(outputs, s.allowed.Output.Share, func(kW []float64) float64 { return -slices.Min(kW) }); len(kept) > 0 {
		cost -= s.FirmWorth() * slices.Min(kept[0].values)
	}
	return cost
}

func TestAChartsScoreFollowsFromItsTrace(t *testing.T) {
	var excused int
	for seed := range *referenceSeeds * 2 {
		rec := anyRecord(t, seed)
		charts, allowed := anyCharts(rec, seed, 1)[0], anyAllowances(rec, seed)
		trace := rec.Operate(charts)
		got, want := scoreCharts(rec, allowed, charts), naiveScore{rec, allowed, trace.Balances}.objectives()
		if !allNear(got, want) {
			t.Errorf("seed %d: the objectives are\n%v, but should be\n%v", seed, got, want)
		}
		strict, ofYears := scoreCharts(rec, reservoir.Allowances{}, charts), make([]float64, len(got))
		for y, objectives := range trace.Objectives {
			for k, v := range objectives {
				ofYears[k] += rec.Years[y].Weight * v
			}
		}
		if rec.Aim != reservoir.FirmOutput && !allNear(ofYears, strict) {
			t.Errorf("seed %d: the years sum to\n%v, but should to\n%v", seed, ofYears, strict)
		}
		if !allNear(got[:len(got)-1], strict[:len(got)-1]) {
			excused++
		}
	}
	if excused < 100 {
		t.Errorf("only %d charts were excused anything", excused)
	}
}

// A pond with no inflow of its own lacks 1, 2, … 10 m³ in ten years of one period.
func TestAnAllowanceExcusesTheWorstYears(t *testing.T) {
	rec := ponds(0, []float64{0}, reservoir.Demand{})
	periods := slices.Repeat(rec.Scenarios[0].Periods[0], 10)
	rec.Scenarios[0].Periods[0], rec.Days, rec.Years = periods, make([]int, 10), nil
	for y := range periods {
		periods[y].Inflow, rec.Years = float64(9-y), append(rec.Years, reservoir.Year{From: y, To: y + 1, Weight: 1})
	}
	for reliability, want := range map[float64]float64{1: 55, 0.91: 55, 0.9: 45, 0.85: 45, 0.8: 36, 0.7: 28} {
		allowed := reservoir.Allowances{Users: [][]reservoir.Allowance{{{Share: 1 - reliability}}}}
		if got := rec.Layout().AllShortage(scoreCharts(rec, allowed, plainCharts(rec, 0))); !near(got, want, 0) {
			t.Errorf("at a reliability of %v the shortage is %v, want %v", reliability, got, want)
		}
	}
}

func TestAChartsScoreIsTheSameInAnyBatch(t *testing.T) {
	const n = 70
	for seed := range uint64(40) {
		rec := anyRecord(t, seed)
		sets, allowed, width := anyCharts(rec, seed, n), anyAllowances(rec, seed), rec.Objectives()
		together, scorer := scoreCharts(rec, allowed, sets...), reservoir.NewChartScorer(rec, sets[n-1], allowed)
		for _, batch := range [][2]int{{n - 1, n}, {1, 34}, {0, 0}, {30, 33}} {
			got := make([]float64, (batch[1]-batch[0])*width)
			if scorer.Score(candidatesOf(sets[batch[0]:batch[1]]), got); !slices.Equal(got, together[batch[0]*width:batch[1]*width]) {
				t.Fatalf("seed %d: candidates %v score otherwise on their own", seed, batch)
			}
		}
	}
}

func TestScoringChartsAgainDoesNotAllocate(t *testing.T) {
	for seed := range uint64(30) {
		rec := anyRecord(t, seed)
		sets := anyCharts(rec, seed, 10)
		scorer := reservoir.NewChartScorer(rec, sets[0], anyAllowances(rec, seed))
		candidates, objectives := candidatesOf(sets), make([]float64, len(sets)*rec.Objectives())
		if allocations := testing.AllocsPerRun(2, func() { scorer.Score(candidates, objectives) }); allocations > 0 {
			t.Errorf("seed %d: %v allocations", seed, allocations)
		}
	}
}

// BenchmarkScoreCharts gives the time for one candidate in one period of one reservoir, at the usual
// size and at ten times each dimension.
func BenchmarkScoreCharts(b *testing.B) {
	for _, size := range []struct{ years, reservoirs, candidates int }{{20, 1, 128}, {200, 1, 128}, {20, 10, 128}} {
		onEachSet(b, size, func(b *testing.B) {
			rec := recordOf(b, synthetic.Plain(1, synthetic.Size{
				Step: v1.Step_STEP_MONTH, Periods: 12 * size.years, Reservoirs: size.reservoirs, Scenarios: 1,
			}))
			sets := anyCharts(rec, 1, size.candidates)
			scorer := reservoir.NewChartScorer(rec, sets[0], reservoir.Allowances{})
			candidates, objectives := candidatesOf(sets), make([]float64, len(sets)*rec.Objectives())
			for b.Loop() {
				scorer.Score(candidates, objectives)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(sets)*rec.Periods()*size.reservoirs), "ns/cell")
		})
	}
}
