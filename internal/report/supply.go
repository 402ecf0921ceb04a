package report

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/words"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

func (r *report) isShort(run *v1.Run) bool { return r.Volume.IsReal(run.GetShortageM3()) }

func (r *report) cutsRelease(run *v1.Run) bool { return r.Volume.IsReal(run.GetReleaseCutM3()) }

// headline begins the verdict on some runs, one for each scenario. It follows the order of
// the objectives: overfill, the limits, a fixed release that is cut, and shortage.
func (r *report) headline(runs ...*v1.Run) verdict {
	overfill, broken, cut := r.overfillSentence(runs), r.brokenLimitsSentence(runs), r.releaseCutSentence(runs)
	return verdict{
		Headline: r.Paragraph(overfill, broken, cut, r.supplySentence(runs)),
		Troubled: overfill != "" || broken != "" || cut != "" || slices.ContainsFunc(runs, r.isShort),
	}
}

func (r *report) overfillSentence(runs []*v1.Run) string {
	var most float64
	for _, run := range runs {
		for _, res := range run.GetReservoirs() {
			most = max(most, largest(res.GetPeriods(), (*v1.Period).GetOverfillM3))
		}
	}
	if !r.Volume.IsReal(most) {
		return ""
	}
	return r.Say(words.Overfilled, r.Volume.Amount(most))
}

func (r *report) releaseCutSentence(runs []*v1.Run) string {
	most := r.Volume.Amount(largest(runs, (*v1.Run).GetReleaseCutM3))
	switch cut := countIf(runs, r.cutsRelease); {
	case cut == 0:
		return ""
	case len(runs) == 1:
		return r.Say(words.ReleaseCutBy, most)
	default:
		return r.Say(words.ReleaseCutInSome, count(cut), count(len(runs)), most)
	}
}

func (r *report) supplySentence(runs []*v1.Run) string {
	switch short := countIf(runs, r.isShort); {
	case !r.hasUsers() && r.isDraft():
		return ""
	case !r.hasUsers():
		return r.Say(words.NoDemands)
	case len(runs) == 1 && short == 0:
		return r.Say(words.SupplyMet)
	case len(runs) == 1:
		return r.Say(words.SupplyShort, r.Volume.Amount(runs[0].GetShortageM3()))
	case short == 0:
		return r.Say(words.MetInAll, count(len(runs)))
	default:
		return r.Say(words.ShortInSome, count(short), count(len(runs)))
	}
}

// releaseCutSentences tell where and when a run cuts a fixed release.
func (r *report) releaseCutSentences(run *v1.Run) []string {
	var sentences []string
	for _, res := range run.GetReservoirs() {
		kept := func(p *v1.Period) bool { return !r.Volume.IsReal(p.GetReleaseCutM3()) }
		if cut := slices.DeleteFunc(slices.Clone(res.GetPeriods()), kept); len(cut) > 0 {
			amount := r.Volume.Amount(sum(cut, (*v1.Period).GetReleaseCutM3))
			sentences = append(sentences, r.Say(words.ReleaseCutAt, res.GetName(), amount, r.periodNames(cut)))
		}
	}
	return sentences
}

// proofSentence says whether a run's supply is proved to be the best; "" if nothing is lacking.
func (r *report) proofSentence(run *v1.Run) string {
	sentence := r.Proof(run.GetSupplyProof(), r.result.GetShortage(), r.cutsRelease(run), r.isShort(run))
	aboveShortage := slices.DeleteFunc(slices.Clone(r.result.GetOperatingLimits()), func(limit v1.OperatingLimit) bool {
		return limit > v1.OperatingLimit_OPERATING_LIMIT_MAX_CUT
	})
	if sentence != "" && run.GetSupplyProof() == v1.SupplyProof_SUPPLY_PROOF_PROVED && len(aboveShortage) > 0 {
		return r.Paragraph(sentence, r.Say(words.LimitsComeFirst, r.limitNames(aboveShortage)))
	}
	return sentence
}

// travelSentences tell what water some runs, one for each scenario, lose on the way
// downstream, and what is still on its way at their end.
func (r *report) travelSentences(runs ...*v1.Run) []string {
	lost, inTransit := words.LostOnTheWay, words.StillInTransit
	if len(runs) > 1 {
		lost, inTransit = words.LostUpTo, words.InTransitUpTo
	}
	var sentences []string
	for i, res := range r.reservoirs() {
		tell := func(sentence i18n.Message, of func(*v1.ReservoirRun) float64) {
			if most := largest(runs, func(run *v1.Run) float64 { return of(run.GetReservoirs()[i]) }); r.Volume.IsReal(most) {
				sentences = append(sentences, r.Say(sentence, r.Volume.Amount(most), res.GetName()))
			}
		}
		tell(lost, (*v1.ReservoirRun).GetTravelLossM3)
		tell(inTransit, (*v1.ReservoirRun).GetInTransitEndM3)
	}
	return sentences
}
