package optimizer

import (
	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
	"github.com/tailrace-hydro/tailrace/internal/transport"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// Generous sizes of the parts of an encoded result, in bytes.
const (
	runBytes         = 8000 // with its search's convergence
	summaryBytes     = 200  // of a reservoir or a demand, without its name
	periodBytes      = 200
	explanationBytes = 200 // without a demand's name
)

// checkResultSize refuses, before any search, a case whose result might be too
// large to send or store. Each scenario, or the one named, has so many runs.
func checkResultSize(c *v1.Case, scenario string, runs int) error {
	if scenario == "" {
		runs *= max(len(c.GetScenarios()), 1)
	}
	if size := float64(runs) * largestRun(c); size > transport.MaxResultBytes {
		return invalid.New("case", msgResultTooLarge.With(size/(1<<20), transport.MaxResultBytes>>20))
	}
	return nil
}

// largestRun returns the bytes of a run in which every period leaves the plan,
// overfills and leaves every demand short, each with its explanation.
func largestRun(c *v1.Case) float64 {
	periods, err := calendar.New(c.GetHorizon())
	if err != nil {
		return 0 // planning says what is wrong
	}
	once, each := runBytes, 0
	for _, r := range c.GetReservoirs() {
		once += summaryBytes + len(r.GetName())
		each += periodBytes + 2*explanationBytes
		for _, d := range r.GetDemands() {
			once += summaryBytes + len(d.GetName())
			each += explanationBytes + 2*len(d.GetName())
		}
	}
	return float64(once) + float64(each)*float64(periods.Periods())
}
