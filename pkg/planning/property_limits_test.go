package planning_test

import (
	"fmt"
	"math"
	"slices"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// These checks work out a run's breaches and totals from its periods and its case.

// readOff reads a curve of points that are joined by straight lines.
func readOff(x, y []float64, at float64) float64 {
	i, _ := slices.BinarySearch(x, at)
	if i == 0 || i == len(x) {
		return y[min(i, len(x)-1)]
	}
	return y[i-1] + (y[i]-y[i-1])*(at-x[i-1])/(x[i]-x[i-1])
}

// limitsOf sets a period against each of its operating limits. One that it keeps has an amount of 0 or less.
func limitsOf(s spot, run *v1.Run) (all []*v1.Breach) {
	res, p, days := s.given(), s.in(run), float64(s.in(run).GetDays())
	storages, levels := res.GetLevelStorage().GetX(), res.GetLevelStorage().GetY()
	start, end := p.GetStorageStartM3(), p.GetStorageEndM3()
	add := func(limit v1.OperatingLimit, allowed, actual, amount float64) {
		all = append(all, &v1.Breach{Limit: limit, Allowed: allowed, Actual: actual, Amount: amount})
	}
	if most := s.value(run, res.GetMaxOutflowM3S()); res.GetMaxOutflowM3S() != nil {
		add(v1.OperatingLimit_OPERATING_LIMIT_MAX_OUTFLOW, most, outflowOf(p)/s.seconds(), outflowOf(p)-most*s.seconds())
	}
	levelChange := func(limit v1.OperatingLimit, series *v1.Series, sign float64) {
		if series == nil {
			return
		}
		most, from, to := s.value(run, series), readOff(storages, levels, start), readOff(storages, levels, end)
		if change := sign * (to - from) / days; change > most {
			add(limit, most, change, sign*(end-readOff(levels, storages, from+sign*most*days)))
		}
	}
	levelChange(v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_FALL, res.GetMaxDailyFallM(), -1)
	levelChange(v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_RISE, res.GetMaxDailyRiseM(), 1)
	for d, user := range res.GetDemands() {
		if amount, lack := s.value(run, user.GetAmountM3()), p.GetShortageM3()[d]; user.MaxCut != nil && amount > 0 {
			add(v1.OperatingLimit_OPERATING_LIMIT_MAX_CUT, user.GetMaxCut(), lack/amount, lack-user.GetMaxCut()*amount)
			all[len(all)-1].Demand = user.GetName()
		}
	}
	least := s.value(run, res.GetMinStorageM3())
	if res.GetMinLevelM() != nil {
		least = readOff(levels, storages, s.value(run, res.GetMinLevelM()))
	}
	add(v1.OperatingLimit_OPERATING_LIMIT_MIN_STORAGE, least, end, least-end)
	least = s.value(run, res.GetPlant().GetMinOutputKw())
	add(v1.OperatingLimit_OPERATING_LIMIT_MIN_OUTPUT, least, p.GetEnergyKwh()/24/days, least*24*days-p.GetEnergyKwh())
	return all
}

// checkBreaches checks that a period lists each limit that it broke, and no other.
func checkBreaches(s spot, run *v1.Run) string {
	const rounding = 1e-3 // m³ or kWh
	alike := func(a, b float64) bool { return math.Abs(a-b) <= 1e-8*math.Abs(b)+1e-12 }
	listed := slices.Clone(s.in(run).GetBreaches())
	for _, want := range limitsOf(s, run) {
		i := slices.IndexFunc(listed, func(b *v1.Breach) bool {
			return b.GetLimit() == want.GetLimit() && b.GetDemand() == want.GetDemand()
		})
		if i < 0 {
			if want.GetAmount() > leastVolume+rounding {
				return fmt.Sprint("it does not list ", want)
			}
			continue
		}
		if got := listed[i]; got.GetAmount() < leastVolume || math.Abs(got.GetAmount()-want.GetAmount()) > rounding ||
			!alike(got.GetAllowed(), want.GetAllowed()) || !alike(got.GetActual(), want.GetActual()) {
			return fmt.Sprint("the breach should be ", want)
		}
		listed = slices.Delete(listed, i, i+1)
	}
	if len(listed) > 0 {
		return fmt.Sprint("there is no such breach as ", listed[0])
	}
	return ""
}

func checkTotals(a *audit, run *v1.Run) {
	breached, worth := map[v1.OperatingLimit]float64{}, 0.0
	output, capacity := make([]float64, len(periods(run))), make([]float64, len(periods(run)))
	for s := range a.spots {
		for _, b := range limitsOf(s, run) {
			breached[b.GetLimit()] += max(b.GetAmount(), 0)
		}
		price, energy := 1.0, s.in(run).GetEnergyKwh()
		if s.given().GetPrice() != nil {
			price = s.value(run, s.given().GetPrice())
		}
		worth += price * energy
		output[s.i] += energy / s.seconds() * 3600
		if plant := s.given().GetPlant(); plant.GetMaxFlowM3S() == nil || s.value(run, plant.GetMaxFlowM3S()) > 0 {
			capacity[s.i] += s.value(run, plant.GetCapacityKw())
		}
	}
	wantBreaches(a.t, run, &v1.BreachTotals{
		OutflowAndLevelM3: breached[v1.OperatingLimit_OPERATING_LIMIT_MAX_OUTFLOW] +
			breached[v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_FALL] + breached[v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_RISE],
		MaxCutM3:     breached[v1.OperatingLimit_OPERATING_LIMIT_MAX_CUT],
		MinStorageM3: breached[v1.OperatingLimit_OPERATING_LIMIT_MIN_STORAGE],
		MinOutputKwh: breached[v1.OperatingLimit_OPERATING_LIMIT_MIN_OUTPUT],
	})
	within(a.t, "the worth", run.GetWorth(), worth, 1e-9*run.GetEnergyKwh())
	least := slices.Max(output)
	for t := range output {
		if capacity[t] > 0 {
			least = min(least, output[t])
		}
	}
	within(a.t, "the least output", run.GetLeastOutputKw(), least, 1e-9*least)
}

// shortageIndex is the place of a priority's shortage in a score.
func shortageIndex(c *v1.Case, priority int32) int {
	if c.GetShortage() == v1.ShortageOrder_SHORTAGE_ORDER_TOTAL {
		priority = 1
	}
	return 2 + 2*int(priority)
}

// isWorse compares two scores. Volumes that differ by under half a m³ and a share are equal. So are costs within their share.
func isWorse(a, b []float64, share, costShare float64) bool {
	cost := len(a) - 1
	for k := range cost {
		if math.Abs(a[k]-b[k]) > leastVolume+share*b[k] {
			return a[k] > b[k]
		}
	}
	return a[cost] > b[cost]+costShare*math.Abs(b[cost])
}
