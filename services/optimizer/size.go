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
// large to send or store. Each scenario, or the one named, has the given number of runs.
func checkResultSize(c *v1.Case, scenario string, runs int) error {
	if scenario == "" {
		runs *= max(len(c.GetScenarios()), 1)
	}
	if size := float64(runs) * maxRunBytes(c); size > transport.MaxResultBytes {
		return invalid.New("case", msgResultTooLarge.With(size/(1<<20), transport.MaxResultBytes>>20))
	}
	return nil
}

// maxRunBytes returns the bytes of a run in which every period leaves the plan,
// overfills and leaves every demand short, each with its explanation.
func maxRunBytes(c *v1.Case) float64 {
	periods, err := calendar.New(c.GetHorizon())
	if err != nil {
		return 0 // planning says what is wrong
	}
	fixed, perPeriod := runBytes, 0
	for _, r := range c.GetReservoirs() {
		fixed += summaryBytes + len(r.GetName())
		perPeriod += periodBytes + 2*explanationBytes
		for _, d := range r.GetDemands() {
			fixed += summaryBytes + len(d.GetName())
			perPeriod += explanationBytes + 2*len(d.GetName())
		}
	}
	return float64(fixed) + float64(perPeriod)*float64(periods.Periods())
}
