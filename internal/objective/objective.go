// Package objective lays out the objectives by which plans are compared. In order of
// importance they are overfill, fixed release that is cut, the shortage of each rank of
// users, end storage below its goal, and the deviation from the grid's plan. All but the
// last are volumes, in m³.
//
// It imports nothing of the project, so that the model may use it.
package objective

import "math"

// LeastVolume is the least volume, m³, that counts. Plans are compared in whole m³,
// so anything less is none: it is no shortage, fails no period and gets no reason.
const LeastVolume = 0.5

// Counts reports whether a volume, m³, is more than a rounding remainder.
func Counts(volume float64) bool { return volume >= LeastVolume }

// Whole rounds a volume to the whole m³ in which plans are compared.
func Whole(volume float64) float64 { return math.Floor(volume + LeastVolume) }

// A Layout tells where each objective stands. Its value is their number.
type Layout int

// LayoutFor is the layout for so many ranks of users.
func LayoutFor(ranks int) Layout { return Layout(ranks + unranked) }

// These objectives have the same index in any layout.
const (
	Overfill = iota
	ReleaseCut
	firstShortage
)

// unranked counts the objectives that are no shortage: those before, and two after.
const unranked = firstShortage + 2

// Shortage is the index of a rank's shortage, in any layout. The first rank is 0.
func Shortage(rank int) int { return firstShortage + rank }

// Ranks is the number of shortages.
func (l Layout) Ranks() int { return int(l) - unranked }

// EndDeficit is the index of the end storage below its goal.
func (l Layout) EndDeficit() int { return int(l) - 2 }

// Deviation is the index of the deviation from the plan.
func (l Layout) Deviation() int { return int(l) - 1 }

// IsVolume reports whether the objective at an index is a volume.
func (l Layout) IsVolume(index int) bool { return index < l.Deviation() }

// A Vector holds the objectives of one plan.
type Vector []float64

// Layout is the vector's own.
func (v Vector) Layout() Layout { return Layout(len(v)) }

// Overfill is the water above the maximum storage, summed over the periods.
func (v Vector) Overfill() float64 { return v[Overfill] }

// ReleaseCut is the fixed release that was not let out.
func (v Vector) ReleaseCut() float64 { return v[ReleaseCut] }

// Supply holds the objectives that say how well water is supplied: the release cut
// and then the shortages.
func (v Vector) Supply() []float64 { return v[ReleaseCut:v.Layout().EndDeficit()] }

// Shortages holds the shortage of each rank.
func (v Vector) Shortages() []float64 { return v[Shortage(0):][:v.Layout().Ranks()] }

// Shortage is that of all ranks together.
func (v Vector) Shortage() (sum float64) {
	for _, shortage := range v.Shortages() {
		sum += shortage
	}
	return sum
}

// EndDeficit is how far the end storages lie below their goals.
func (v Vector) EndDeficit() float64 { return v[v.Layout().EndDeficit()] }

// Deviation is the deviation from the plan.
func (v Vector) Deviation() float64 { return v[v.Layout().Deviation()] }

// Volumes holds all objectives but the deviation, at their own indexes.
func (v Vector) Volumes() []float64 { return v[:v.Layout().Deviation()] }

// A Tolerance says by how much, in m³, a volume must be higher to be worse, and lower to be better.
// Unlike whole m³, it sees no difference between 0.49 and 0.51.
type Tolerance struct{ Loss, Gain float64 }

// Countable is the tolerance of volumes that count.
var Countable = Tolerance{LeastVolume, LeastVolume}

// Compare orders plan a against plan b by the first volume that differs by more than the tolerance,
// and the rounding error of so large a number.
func (t Tolerance) Compare(a, b Vector) int {
	for k := range a.Volumes() {
		if gap, rounding := a[k]-b[k], float64(1e-12*b[k]); gap > t.Loss+rounding {
			return 1
		} else if -gap > t.Gain+rounding {
			return -1
		}
	}
	return 0
}

// Better reports whether a has less of the first volume that differs, or else the lower deviation.
func (t Tolerance) Better(a, b Vector) bool {
	order := t.Compare(a, b)
	return order < 0 || order == 0 && a.Deviation() < b.Deviation()
}
