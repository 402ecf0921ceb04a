package report

import (
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/words"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// A verdict says in a few sentences how a schedule fares.
type verdict struct {
	// Headline says whether supply is met, and Troubled whether a user is short
	// or a pool overfull.
	Headline string
	Troubled bool
	// Points follow it: who is short, the energy, the deviation.
	Points []string
}

func (v *verdict) add(points ...string) {
	v.Points = append(v.Points, slices.DeleteFunc(points, func(p string) bool { return p == "" })...)
}

func (r *report) verdict(s scenario) verdict {
	run := s.main()
	v := verdict{Headline: r.Say(words.SupplyMet)}
	switch {
	case !r.hasUsers():
		v.Headline = r.Say(words.NoDemands)
	case r.isShort(run):
		v = verdict{Headline: r.Say(words.SupplyShort, r.Volume.Amount(run.GetShortageM3())), Troubled: true}
	}
	r.addOverfill(&v, run)
	r.eachShortUser(run, func(user, amount, when string) { v.add(r.Say(words.UserShort, user, amount, when)) })
	if r.hasPlant() {
		v.add(r.energySentence(words.EnergyIs, s), r.deviationSentence(s))
	}
	if r.Volume.IsReal(run.GetSpillM3()) {
		v.add(r.Say(words.Spilled, r.Volume.Amount(run.GetSpillM3())))
	}
	if run.GetSearch() != nil {
		var explanations []*v1.Explanation
		for _, res := range run.GetReservoirs() {
			explanations = append(explanations, res.GetExplanations()...)
		}
		v.add(r.goalSentences(run.GetEndDeficitM3(), explanations))
	}
	for _, foil := range s[:len(s)-1] {
		r.eachShortUser(foil, func(user, amount, when string) {
			v.add(r.Say(words.SchemeShort, r.schemeCode(foil.GetScheme()), user, amount, when))
		})
	}
	return v
}

// goalSentences say by how much a searched plan misses the end-storage goal and,
// if the goal had a part in it, where a goal that the case does not state comes from.
func (r *report) goalSentences(deficit float64, explanations []*v1.Explanation) string {
	var missed, origin string
	if r.Volume.IsReal(deficit) {
		missed = r.Say(words.BelowGoalBy, r.Volume.Amount(deficit))
	}
	saved := slices.ContainsFunc(explanations, func(e *v1.Explanation) bool { return e.GetReason() == v1.Reason_REASON_SAVED_FOR_END_STORAGE })
	unstated := slices.ContainsFunc(r.reservoirs(), func(res *v1.ReservoirRun) bool { return hasPool(res) && res.GetEndStorageGoalFromF3() })
	if unstated && (saved || missed != "") {
		origin = r.Say(words.GoalFromF3)
	}
	return r.Paragraph(missed, origin)
}

// plansDiffer tells whether a robust plan's scenarios have plans of their own.
func (r *report) plansDiffer() bool {
	return r.robust != nil && slices.ContainsFunc(r.mains(), func(run *v1.Run) bool {
		return !slices.EqualFunc(run.GetReservoirs(), r.reservoirs(), func(a, b *v1.ReservoirRun) bool {
			return slices.EqualFunc(a.GetPeriods(), b.GetPeriods(), func(p, q *v1.Period) bool { return p.GetPlanKwh() == q.GetPlanKwh() })
		})
	})
}

func (r *report) isShort(run *v1.Run) bool { return r.Volume.IsReal(run.GetShortageM3()) }

// addOverfill puts the greatest overfill in the headline: it outranks shortage.
func (r *report) addOverfill(v *verdict, runs ...*v1.Run) {
	var most float64
	for _, run := range runs {
		for _, res := range run.GetReservoirs() {
			for _, p := range res.GetPeriods() {
				most = max(most, p.GetOverfillM3())
			}
		}
	}
	if r.Volume.IsReal(most) {
		v.Headline, v.Troubled = r.Paragraph(v.Headline, r.Say(words.Overfilled, r.Volume.Amount(most))), true
	}
}

// eachShortUser tells who is short in a run, by how much and when.
func (r *report) eachShortUser(run *v1.Run, tell func(user, amount, when string)) {
	for _, res := range run.GetReservoirs() {
		for i, user := range res.GetDemands() {
			short := slices.DeleteFunc(slices.Clone(res.GetPeriods()), func(p *v1.Period) bool { return !r.Volume.IsReal(p.GetShortageM3()[i]) })
			if len(short) > 0 {
				tell(r.userName(res, user), r.Volume.Amount(user.GetShortageM3()), r.when(short))
			}
		}
	}
}

func (r *report) userName(res *v1.ReservoirRun, user *v1.DemandSummary) string {
	if r.isCascade() {
		return r.Say(i18n.Bracketed, user.GetName(), res.GetName())
	}
	return user.GetName()
}

// when names some periods, those in a row as one: "Mar–May, Dec".
func (r *report) when(periods []*v1.Period) string {
	const mostNamed = 4
	var stretches []stretch
	for _, p := range periods {
		next := stretch{p.GetStart(), int(p.GetDays())}
		if n := len(stretches); n == 0 || !stretches[n-1].extend(next) {
			stretches = append(stretches, next)
		}
	}
	if len(stretches) > mostNamed {
		return r.Say(words.ManyPeriods, len(periods), r.Period(stretches[0].start, stretches[0].daysThrough(stretches[len(stretches)-1])))
	}
	names := make([]string, len(stretches))
	for i, s := range stretches {
		names[i] = r.Period(s.start, s.days)
	}
	return r.List(i18n.Comma, names...)
}

// combined is the scenario's F3, if its main run is measured against one.
func combined(s scenario) *v1.Run {
	runs := withBaselines(s)
	for _, run := range runs[:len(runs)-1] {
		if run.GetScheme() == v1.Scheme_SCHEME_F3_COMBINED {
			return run
		}
	}
	return nil
}

func (r *report) energySentence(sentence i18n.Message, s scenario) string {
	energy := s.main().GetEnergyKwh()
	against := func(name string, other float64) string {
		amount, phrase := math.Abs(energy-other), words.MoreThan
		if r.Energy.Number(amount) == r.Energy.Number(0) {
			return r.Say(words.SameAs, name)
		}
		if energy < other {
			phrase = words.LessThan
		}
		if other == 0 {
			return r.Say(phrase, r.Again(r.Energy, amount), name)
		}
		return r.Say(phrase, r.Say(i18n.Bracketed, r.Again(r.Energy, amount), percent(amount/other)), name)
	}
	parts := []string{against(r.Say(words.ThePlan), s.main().GetPlanKwh())}
	if f3 := combined(s); f3 != nil {
		parts = append(parts, against(r.schemeCode(f3.GetScheme()), f3.GetEnergyKwh()))
	}
	return r.Say(sentence, r.Energy.Amount(energy), r.List(i18n.Semicolon, parts...))
}

func (r *report) deviationSentence(s scenario) string {
	deviation := words.Deviations.Amount(s.main().GetDeviation())
	f3 := combined(s)
	if f3 == nil {
		return r.Say(words.DeviationIs, deviation)
	}
	sentence := r.Say(words.DeviationAgainst, deviation, words.Deviations.Amount(f3.GetDeviation()))
	// Say where F3 fails in what ranks above deviation, for then it may deviate less.
	m := r.runMeasures()
	for _, flaw := range []struct {
		of   measure[*v1.Run]
		says i18n.Message
	}{{m.overfill, words.F3Overfills}, {m.shortage, words.F3Short}, {m.belowGoal, words.F3BelowGoal}} {
		if amount := flaw.of.of(f3); r.Volume.IsReal(max(amount-flaw.of.of(s.main()), 0)) {
			return r.Paragraph(sentence, r.Say(flaw.says, r.Volume.Amount(amount)))
		}
	}
	// F4 is no worse than F3. So if its totals are, it has gained in a higher priority.
	worse := r.Volume.IsReal(max(s.main().GetShortageM3()-f3.GetShortageM3(), 0)) ||
		words.Deviations.IsReal(max(s.main().GetDeviation()-f3.GetDeviation(), 0))
	if worse && r.isShort(f3) && r.hasPriorities() && !r.plansDiffer() {
		return r.Paragraph(sentence, r.Say(words.F3ShortOfHigher))
	}
	return sentence
}

// hasPriorities tells whether any user ranks above another.
func (r *report) hasPriorities() bool {
	priorities := map[int32]bool{}
	for _, res := range r.reservoirs() {
		for _, user := range res.GetDemands() {
			priorities[user.GetPriority()] = true
		}
	}
	return len(priorities) > 1
}

// searchSentences say why a search ended and what checked it; "" if there was none.
func (r *report) searchSentences(search *v1.Search) string {
	if search == nil {
		return ""
	}
	if !r.hasPlant() {
		return r.Say(words.NothingToSearch)
	}
	check := search.GetDpCheck()
	deviation := words.Deviations.Amount(check.GetDeviation())
	switch {
	case check == nil:
		return r.Stopped(search)
	case r.Volume.IsReal(check.GetShortageM3()):
		return r.Paragraph(r.Stopped(search), r.Say(words.NotAProofShort, deviation, r.Volume.Amount(check.GetShortageM3())))
	default:
		return r.Paragraph(r.Stopped(search), r.Say(words.NotAProof, deviation))
	}
}

// manyScenariosVerdict stands for all scenarios when none has its own section.
func (r *report) manyScenariosVerdict() verdict {
	v, cut := r.supplyVerdict(), 0
	for _, s := range r.scenarios {
		if s.main().GetSearch().GetStopReason() == v1.StopReason_STOP_REASON_TIME_LIMIT {
			cut++
		}
	}
	if cut > 0 {
		v.add(r.Say(words.CutShort, count(cut)))
	}
	return v
}
