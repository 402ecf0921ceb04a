package analysis

import (
	"sort"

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

// explainShortage says why a user is short in a period, or returns nil if it is not. Of a
// robust plan it tells only what the schedule rations.
func (x *explainer) explainShortage(at place, user int) *v1.Explanation {
	rationedIn := func(t *trial) float64 {
		if x.isRationed(t, at, user) {
			return t.balance(at).Shortage[user]
		}
		return 0
	}
	rationed := x.mean(rationedIn)
	if !objective.Counts(rationed) {
		if x.robust {
			return nil
		}
		return x.explainNoWater(x.trials[0], at, user)
	}
	e := &v1.Explanation{Reason: v1.Reason_REASON_SHORT_LOW_TARGET, Demand: x.demandName(at.reservoir, user), VolumeM3: rationed}
	if x.trials[0].rule == reservoir.Scheduled {
		e.Reason = v1.Reason_REASON_SHORT_AS_SCHEDULED
	}
	if x.probed != nil && x.probed.rule == reservoir.Scheduled {
		x.probeSupply(x.trialWithMost(rationedIn), &question{place: at, user: user, explanation: e})
	}
	return e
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
		source := place{r, lastToReach(res, at.period)}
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

// lastToReach is the last period from which some of a reservoir's water gets downstream by
// the end of a period, or -1 if there is none.
func lastToReach(res *reservoir.Reservoir, arrival int) int {
	return sort.Search(arrival+1, func(t int) bool { return res.Route(t).First > arrival }) - 1
}

// probeSupply asks who would lose if a rationed user got a little more than in a trial. Those
// who are served before it must then get all that they lack.
func (x *explainer) probeSupply(t *trial, q *question) {
	res, b, in := &x.model.Reservoirs[q.reservoir], t.balance(q.place), x.inputs(t, q.place)
	user, more := res.Demands[q.user], little(b.Shortage[q.user])
	w := reservoir.Water{Pass: x.reserved(t, q.place)}
	w.Supply = b.Outflow - w.Pass
	if user.Instream { // whom water that is passed on serves
		for d, other := range res.Demands {
			if other.Instream && other.Rank < user.Rank {
				more += b.Shortage[d]
			}
		}
		w.Pass += more
	} else { // who takes it from the pass first
		w.Supply = max(w.Supply, res.NeedThrough(in, user.Rank-1)) + more
		w.Pass = max(b.Outflow-w.Supply, 0)
	}
	supply, pass := x.waterIndexes(q.place)
	p := x.newProbe(moreSupply, q, b.Shortage[q.user]/in.Demands[q.user], edit{supply, w.Supply}, edit{pass, w.Pass})
	p.lastObjective = x.model.ShortageObjective(user)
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
	case h.objective > x.model.ShortageObjective(user), h.period < q.period:
		return v1.Reason_REASON_UNSPECIFIED
	case h.kind == overfilled && !here:
		return v1.Reason_REASON_SHORT_AGAINST_OVERFILL
	case h.kind == cutRelease && h.place != q.place:
		return v1.Reason_REASON_SHORT_FOR_RELEASE
	case h.kind != shortUser:
		return v1.Reason_REASON_UNSPECIFIED
	}
	switch rival := x.model.Reservoirs[h.reservoir].Demands[h.user]; {
	case rival.Rank > user.Rank:
		return v1.Reason_REASON_SHORT_FOR_TOTAL
	case !here:
		return v1.Reason_REASON_SHORT_FOR_DOWNSTREAM
	case h.period > q.period:
		return v1.Reason_REASON_SHORT_RATIONED
	case rival.Instream:
		return v1.Reason_REASON_SHORT_FOR_INSTREAM
	}
	return v1.Reason_REASON_UNSPECIFIED
}
