package analysis

import (
	"github.com/tailrace-hydro/tailrace/internal/objective"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// passed is the bypass that neither the fixed release nor the local users account for.
func (a *Analyst) passed(t *trial, at place) float64 {
	b, in := t.balance(at), a.inputs(t, at)
	var own, shared float64
	for d, user := range a.Model.Reservoirs[at.reservoir].Demands {
		if supply := in.Demands[d] - b.Shortage[d]; user.SameWater {
			shared = max(shared, supply)
		} else {
			own += supply
		}
	}
	return max(b.Bypass-max(in.Release-b.ReleaseCut, own+shared-b.Turbine), 0)
}

// explainPassing says why a period passes water on, or returns nil if it passes none.
func (x *explainer) explainPassing(at place) *v1.Explanation {
	if x.trials[0].rule != reservoir.Scheduled {
		return nil
	}
	e := &v1.Explanation{Reason: v1.Reason_REASON_PASSED_POOL_FULL}
	for i, t := range x.trials {
		passed := x.passed(t, at)
		e.VolumeM3 += float64(x.weights[i] * passed)
		if objective.Counts(passed) && (!x.isFull(t, at) || x.isRunOfRiver(at.reservoir)) {
			e.Reason = v1.Reason_REASON_PASSED_AS_SCHEDULED
		}
	}
	if !objective.Counts(e.GetVolumeM3()) {
		return nil
	}
	if x.probed != nil {
		x.probePassing(at, e)
	}
	return e
}

func (a *Analyst) isFull(t *trial, at place) bool {
	return !objective.Counts(a.inputs(t, at).MaxStorage - t.balance(at).End)
}

// probePassing asks what would get worse if a period passed a little less on. A pool below
// may have that little to spare, so it then asks what would if the period passed nothing.
func (x *explainer) probePassing(at place, e *v1.Explanation) {
	t := x.trialWithMost(func(t *trial) float64 { return x.passed(t, at) })
	passed, questions := x.passed(t, at), []*question{{place: at, explanation: e}}
	_, pass := x.waterIndexes(at)
	ask := func(kind probeKind, less float64) {
		p := x.newProbe(kind, at, less/t.balance(at).Outflow)
		p.questions, p.edits = questions, []edit{{pass, max(x.reserved(t, at)-less, 0)}}
	}
	ask(lessPass, little(passed))
	ask(noPass, passed)
}

// answerPassing gives water that is passed on its purpose: the first objective that a probe
// made worse, or else the first thing that it harmed to the good of something alike.
func (x *explainer) answerPassing(q *question, ev *evidence) {
	for _, netOnly := range []bool{true, false} {
		for _, h := range ev.harms {
			binds := h.isNet || h.kind == lostEnergy && ev.gain < 0 || !netOnly
			if reason := passedFor(q, h); binds && reason != v1.Reason_REASON_UNSPECIFIED {
				x.blame(q, reason, h, ev)
				return
			}
		}
	}
}

// passedFor is the reason that a harm gives for passing water on, if it gives one.
func passedFor(q *question, h harm) v1.Reason {
	switch {
	case h.period < q.period:
		return v1.Reason_REASON_UNSPECIFIED
	case h.kind == overfilled:
		return v1.Reason_REASON_PASSED_AGAINST_OVERFILL
	case h.reservoir == q.reservoir:
		return v1.Reason_REASON_UNSPECIFIED
	case h.kind == cutRelease:
		return v1.Reason_REASON_PASSED_FOR_RELEASE
	case h.kind == shortUser:
		return v1.Reason_REASON_PASSED_FOR_DEMAND
	case h.kind == missedGoal:
		return v1.Reason_REASON_PASSED_FOR_END_STORAGE
	}
	return v1.Reason_REASON_PASSED_FOR_GENERATION
}
