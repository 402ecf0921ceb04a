package rulechart

import (
	"context"
	"math"

	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A FirmOutput is the highest steady output, kW, that a plant sustains with a reliability. ByYears and ByPeriods
// are the shares in which it then does.
type FirmOutput struct{ Power, ByYears, ByPeriods float64 }

// firmOutput finds it by bisection, to four digits. It also marks the years or periods that fail.
func (s *site) firmOutput(ctx context.Context) (firm FirmOutput, failed []bool, err error) {
	const halvings, digits = 24, 1000
	allowed := s.Reliabilities.Firm
	isSustained := func(kW float64) bool {
		failing, whole := s.weigh(s.failures(s.fullDuty(kW)), allowed.ByPeriods)
		return failing <= allowed.Of(whole)
	}
	rounded := func(kW float64) float64 { return newRuler(s.Case.Units.Power, kW, digits).round(kW, math.Floor) }
	low, high := 0.0, s.capacity()
	if isSustained(high) {
		low = high
	}
	for i := 0; i < halvings && rounded(low) < rounded(high); i++ {
		if err := ctx.Err(); err != nil {
			return firm, nil, err
		}
		if middle := float64(0.5 * (low + high)); isSustained(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	failed = make([]bool, len(s.periods))
	if firm.Power = rounded(low); firm.Power > 0 {
		failed = s.failures(s.fullDuty(firm.Power))
	}
	reliability := func(byPeriods bool) float64 {
		failing, whole := s.weigh(failed, byPeriods)
		return 1 - failing/whole
	}
	firm.ByYears, firm.ByPeriods = reliability(false), reliability(true)
	if !allowed.ByPeriods {
		failed = s.wholeYears(failed)
	}
	return firm, failed, nil
}

// weigh sums the weights of the periods that fail, or of the years that have one, and of all.
func (s *site) weigh(failed []bool, byPeriods bool) (failing, whole float64) {
	unit := reservoir.Allowance{ByPeriods: byPeriods}
	return s.Record.WeightOf(unit, func(t int) bool { return failed[t] }), s.Record.WeightOf(unit, func(int) bool { return true })
}
