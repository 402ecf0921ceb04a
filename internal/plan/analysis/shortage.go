package analysis

import (
	"github.com/tailrace-hydro/tailrace/internal/objective"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// nobody stands for no user, or no reservoir.
const nobody = -1

// helps reports whether a volume of water is more than a remainder beside what is lacking.
func helps(water, lack float64) bool { return water >= max(1, onEdge*lack) }

func (a *Analyst) explainReleaseCut(t *trial, at place) *v1.Explanation {
	cut := t.balance(at).ReleaseCut
	if !objective.Counts(cut) {
		return nil
	}
	return &v1.Explanation{Reason: v1.Reason_REASON_RELEASE_CUT, VolumeM3: cut, OtherReservoir: a.holderUpstream(t, at, cut)}
}

// explainShortages says why each user is short in a period. Of a robust plan it tells only
// what the schedule rations.
func (x *explainer) explainShortages(at place) []*v1.Explanation {
	var explanations []*v1.Explanation
	var consumers, instream []*question
	for d, user := range x.model.Reservoirs[at.reservoir].Demands {
		var rationed float64
		for i, t := range x.trials {
			if x.isRationed(t, at, d) {
				rationed += float64(x.weights[i] * t.balance(at).Shortage[d])
			}
		}
		if !objective.Counts(rationed) {
			if !x.robust {
				explanations = append(explanations, x.explainNoWater(x.trials[0], at, d))
			}
			continue
		}
		e := &v1.Explanation{Reason: v1.Reason_REASON_SHORT_LOW_TARGET, Demand: x.demandName(at.reservoir, d), VolumeM3: rationed}
		if x.trials[0].rule == reservoir.Scheduled {
			e.Reason = v1.Reason_REASON_SHORT_AS_SCHEDULED
		}
		explanations = append(explanations, e)
		if q := (&question{place: at, user: d, explanation: e}); user.Instream {
			instream = append(instream, q)
		} else {
			consumers = append(consumers, q)
		}
	}
	x.probeSupply(moreSupply, consumers)
	x.probeSupply(moreInstream, instream)
	return explanations
}

// isRationed reports whether a user is short although the reservoir has water for it: in
// the pool or, for one who takes it from the river, on its way downstream.
func (a *Analyst) isRationed(t *trial, at place, user int) bool {
	res, b := &a.Model.Reservoirs[at.reservoir], t.balance(at)
	if !objective.Counts(b.Shortage[user]) {
		return false
	}
	withheld := max(b.End-res.Dead, 0)
	if !res.Demands[user].Instream {
		withheld += a.reserved(t, at)
	}
	return helps(withheld, b.Shortage[user])
}

// explainNoWater explains the shortage, if any, of a user who is not rationed.
func (a *Analyst) explainNoWater(t *trial, at place, user int) *v1.Explanation {
	lack := t.balance(at).Shortage[user]
	if !objective.Counts(lack) {
		return nil
	}
	e := &v1.Explanation{Reason: v1.Reason_REASON_SHORT_NO_WATER, Demand: a.demandName(at.reservoir, user), VolumeM3: lack}
	if e.OtherReservoir = a.holderUpstream(t, at, lack); e.GetOtherReservoir() != "" {
		e.Reason = v1.Reason_REASON_SHORT_HELD_UPSTREAM
	} else if a.isRunOfRiver(at.reservoir) {
		e.Reason = v1.Reason_REASON_SHORT_LOW_INFLOW
	}
	return e
}

// holderUpstream names the reservoir upstream that keeps the most water which could have
// arrived in time, if any keeps enough to help.
func (a *Analyst) holderUpstream(t *trial, at place, lack float64) string {
	if holder, water := a.mostHeldAbove(t, at); helps(water, lack) {
		return a.reservoirName(holder)
	}
	return ""
}

func (a *Analyst) mostHeldAbove(t *trial, at place) (holder int, most float64) {
	holder = nobody
	for _, r := range a.feeders[at.reservoir] {
		res := &a.Model.Reservoirs[r]
		source := place{r, at.period - len(res.InTransit)}
		if source.period < 0 {
			continue
		}
		if held := t.balance(source).End - res.Dead; held > most {
			holder, most = r, held
		}
		if above, held := a.mostHeldAbove(t, source); held > most {
			holder, most = above, held
		}
	}
	return holder, most
}

// probeSupply asks who would lose if the first of some rationed users got a little more. Whoever
// ranks as high as that user also ranks as high as the rest.
func (x *explainer) probeSupply(kind probeKind, questions []*question) {
	if len(questions) == 0 || x.probed == nil || x.probed.rule != reservoir.Scheduled {
		return
	}
	at := questions[0].place
	res, first := &x.model.Reservoirs[at.reservoir], questions[0]
	for _, q := range questions {
		if res.Demands[q.user].Rank < res.Demands[first.user].Rank {
			first = q
		}
	}
	t := x.trialWithMost(func(t *trial) float64 {
		if !x.isRationed(t, at, first.user) {
			return 0
		}
		return t.balance(at).Shortage[first.user]
	})
	b, in, reserved := t.balance(at), x.inputs(t, at), x.reserved(t, at)
	more, local := little(b.Shortage[first.user]), b.Outflow-reserved
	p := x.newProbe(kind, at, b.Shortage[first.user]/in.Demands[first.user])
	p.questions, p.lastObjective = questions, x.model.ShortageObjective(res.Demands[first.user])

	w := reservoir.Water{Supply: local, Pass: reserved + more} // what is passed on serves instream users
	if kind == moreSupply {                                    // a consumer gets it from the pass first
		w.Supply = max(local, res.NeedThrough(in, res.Demands[first.user].Rank-1)) + more
		w.Pass = max(b.Outflow-w.Supply, 0)
	}
	supply, pass := x.waterIndexes(at)
	p.edits = []edit{{supply, w.Supply}, {pass, w.Pass}}
}

// answerShortage gives rationing its purpose: the first thing that a probe harmed, if that
// comes no later than the user in the order of objectives.
func (x *explainer) answerShortage(q *question, ev *evidence) {
	for _, h := range ev.harms {
		if reason := x.rationedFor(q, h); reason != v1.Reason_REASON_UNSPECIFIED {
			x.blame(q, reason, h, ev)
			return
		}
	}
}

// rationedFor is the reason that a harm gives for rationing, if it gives one.
func (x *explainer) rationedFor(q *question, h harm) v1.Reason {
	user, here := x.model.Reservoirs[q.reservoir].Demands[q.user], h.reservoir == q.reservoir
	switch {
	case h.objective > x.model.ShortageObjective(user), h.period < q.period, here && h.period == q.period:
		return v1.Reason_REASON_UNSPECIFIED
	case h.kind == overfilled && here:
		return v1.Reason_REASON_UNSPECIFIED
	case h.kind == overfilled:
		return v1.Reason_REASON_SHORT_AGAINST_OVERFILL
	case h.kind == cutRelease:
		return v1.Reason_REASON_SHORT_FOR_RELEASE
	case x.model.Reservoirs[h.reservoir].Demands[h.user].Rank > user.Rank:
		return v1.Reason_REASON_SHORT_FOR_TOTAL
	case here:
		return v1.Reason_REASON_SHORT_RATIONED
	}
	return v1.Reason_REASON_SHORT_FOR_DOWNSTREAM
}
