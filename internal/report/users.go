package report

import (
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/report/layout"
	"github.com/tailrace-hydro/tailrace/internal/words"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// waterFor adds up a volume of each of a reservoir's users. Those who are met by the
// same water count once, with their largest.
func waterFor(res *v1.ReservoirRun, volume func(user int) float64) float64 {
	var own, shared float64
	for u, user := range res.GetDemands() {
		if user.GetSameWater() {
			shared = max(shared, volume(u))
		} else {
			own += volume(u)
		}
	}
	return own + shared
}

// userNames lists the users of some reservoirs who pass a test, each name once.
func userNames(reservoirs []*v1.ReservoirRun, wanted func(*v1.DemandSummary) bool) []string {
	var names []string
	for _, res := range reservoirs {
		for _, user := range res.GetDemands() {
			if wanted(user) && !slices.Contains(names, user.GetName()) {
				names = append(names, user.GetName())
			}
		}
	}
	return names
}

func anyUser(*v1.DemandSummary) bool { return true }

// poolUsers names those who draw from the pools of some reservoirs.
func poolUsers(reservoirs ...*v1.ReservoirRun) []string {
	return userNames(reservoirs, (*v1.DemandSummary).GetFromPool)
}

func hasPoolUsers(res *v1.ReservoirRun) bool {
	return slices.ContainsFunc(res.GetDemands(), (*v1.DemandSummary).GetFromPool)
}

// A withdrawing is a Period or a RobustPeriod.
type withdrawing interface{ GetScheduledWithdrawalM3() []float64 }

// scheduledWithdrawal is that of a user, if the reservoir has one of that name on its pool.
func scheduledWithdrawal[P withdrawing](r *report, res *v1.ReservoirRun, user string) measure[P] {
	i := slices.Index(poolUsers(res), user)
	return newMeasure(r, words.ScheduledWithdrawal, r.Volume, totalled, func(p P) float64 {
		if decided := p.GetScheduledWithdrawalM3(); i >= 0 && i < len(decided) {
			return decided[i]
		}
		return math.NaN()
	})
}

// addWithdrawals adds the scheduled withdrawal of each of some users, under the user's name.
func addWithdrawals[P withdrawing](r *report, t *layout.Table, res *v1.ReservoirRun, periods []P, users []string) {
	for _, user := range users {
		t.Add(layout.Grouped(user, scheduledWithdrawal[P](r, res, user).column(periods))...)
	}
}
