package replay

import (
	"math"

	"github.com/tailrace-hydro/tailrace/internal/invalid"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// FirstDifference names the first energy or end storage in the file that its replay does not
// have. So no change of the case, the rule, the solver or a cell goes unremarked.
func (f *File) FirstDifference(replay *v1.Result) (difference invalid.Fault, found bool) {
	recorded := map[string]*run{}
	for _, r := range f.runs {
		recorded[r.first.scenario] = r
	}
	for _, replayed := range replay.GetRuns() {
		r := recorded[replayed.GetScenario()]
		if r == nil {
			continue
		}
		for i, res := range replayed.GetReservoirs() {
			for t, p := range res.GetPeriods() {
				switch row := r.rows[i][t]; {
				case row == nil:
				case differs(row.amounts[energyColumn], p.GetEnergyKwh()):
					return invalid.Fault{Place: row.place(energyColumn), Message: msgReplayDiffers}, true
				case differs(row.amounts[storageColumn], p.GetStorageEndM3()):
					return invalid.Fault{Place: row.place(storageColumn), Message: msgReplayDiffers}, true
				}
			}
		}
	}
	return difference, false
}

// differs allows for the nine or ten digits that Excel saves in CSV. It is false if nothing was recorded.
func differs(recorded, replayed float64) bool {
	const share, least = 1e-6, 1 // kWh or m³
	return math.Abs(recorded-replayed) > share*math.Abs(replayed)+least
}
