// Package objective compares plans by their objectives, which package reservoir lays out in order of
// importance. The last is the cost. All before it are called volumes: they are in m³, but for the
// energy below a minimum output, which is in kWh.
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

// Overfill is the index of the first objective: the water above the maximum storage, summed over the periods.
const Overfill = 0

// A Vector holds the objectives of one plan.
type Vector []float64

// At is the objective at an index of the model's layout, or 0 if the model has no such objective.
func (v Vector) At(index int) float64 {
	if index < 0 {
		return 0
	}
	return v[index]
}

// Overfill is the first objective.
func (v Vector) Overfill() float64 { return v[Overfill] }

// EndDeficit is how far the end storages lie below their goals.
func (v Vector) EndDeficit() float64 { return v[len(v)-2] }

// Cost is the deviation from the plan, or under any other aim the negative of what that seeks.
func (v Vector) Cost() float64 { return v[len(v)-1] }

// CostAbove is the cost made higher, or lower, by a share of its size.
func (v Vector) CostAbove(share float64) float64 { return v.Cost() + float64(share*math.Abs(v.Cost())) }

// Volumes holds all objectives but the cost, at their own indexes.
func (v Vector) Volumes() []float64 { return v[:len(v)-1] }

// A Tolerance says by how much, in m³, a volume must be higher to be worse, and lower to be better.
// Unlike whole m³, it sees no difference between 0.49 and 0.51.
type Tolerance struct {
	Loss, Gain float64
	// Leverage is how much of a later volume a m³ of an earlier one may buy. A gain counts only beyond what
	// the tolerated losses before it could have bought.
	Leverage float64
}

// Countable is the tolerance of volumes that count.
var Countable = Tolerance{Loss: LeastVolume, Gain: LeastVolume}

// Compare orders plan a against plan b by the first volume that differs by more than the tolerance,
// and the rounding error of so large a number.
func (t Tolerance) Compare(a, b Vector) int {
	var bought float64
	for k := range a.Volumes() {
		gap, rounding := a[k]-b[k], float64(1e-12*b[k])
		if gap > t.Loss+rounding {
			return 1
		} else if -gap > t.Gain+rounding+bought {
			return -1
		}
		bought += float64(t.Leverage * max(gap-rounding, 0))
	}
	return 0
}

// Better reports whether a has less of the first volume that differs, or else the lower cost.
func (t Tolerance) Better(a, b Vector) bool {
	order := t.Compare(a, b)
	return order < 0 || order == 0 && a.Cost() < b.Cost()
}
