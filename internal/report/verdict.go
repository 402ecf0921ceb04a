package report

import (
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/words"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// A verdict says in a few sentences how a schedule fares.
type verdict struct {
	// Headline says whether supply is met and, in a draft, what is gained. Troubled says whether
	// a user is short, a limit broken, a fixed release cut or a reservoir overfull.
	Headline string
	Troubled bool
	// Points follow it: who is short, the energy, the deviation.
	Points []string
}

func (v *verdict) add(points ...string) {
	v.Points = append(v.Points, slices.DeleteFunc(points, func(p string) bool { return p == "" })...)
}

func (r *report) verdict(s scenario) verdict {
	run := s.mainRun()
	v := r.headline(run)
	r.leadWithYield(&v, s)
	v.add(r.breachSentences(run)...)
	v.add(r.releaseCutSentences(run)...)
	r.eachShortUser(run, func(user, amount, when string) { v.add(r.Say(words.UserShort, user, amount, when)) })
	v.add(r.proofSentence(run))
	v.add(r.planSentences(s)...)
	if r.Volume.IsReal(run.GetSpillM3()) {
		v.add(r.Say(words.Spilled, r.Volume.Amount(run.GetSpillM3())))
	}
	v.add(r.travelSentences(run)...)
	if run.GetSearch() != nil {
		var explanations []*v1.Explanation
		for _, res := range run.GetReservoirs() {
			explanations = append(explanations, res.GetExplanations()...)
		}
		v.add(r.goalSentences(run.GetEndDeficitM3(), explanations))
	}
	for _, compared := range s.others() {
		r.eachShortUser(compared, func(user, amount, when string) {
			v.add(r.Say(words.SchemeShort, r.schemeCode(compared.GetScheme()), user, amount, when))
		})
		if broken := brokenLimits(breaches(compared)); broken != nil {
			v.add(r.Say(words.SchemeBreaks, r.schemeCode(compared.GetScheme()), r.limitNames(broken)))
		}
	}
	v.add(r.optimizingSentences(s)...)
	v.add(r.kindSentence(run))
	return v
}

// kindSentence says what it takes to replay a run; "" if it was not optimized, or decides nothing.
func (r *report) kindSentence(run *v1.Run) string {
	optimized := run.GetSearch() != nil || r.robust != nil
	if optimized && (r.hasPlant() || isScheduled(run)) {
		return r.ScheduleKind(run.GetRule(), r.result.GetNoPlan())
	}
	return ""
}

// goalSentences say by how much a searched plan misses the end-storage goal and,
// if the goal had a part in it, where a goal that the case does not state comes from.
func (r *report) goalSentences(deficit float64, explanations []*v1.Explanation) string {
	var missed, origin string
	if r.Volume.IsReal(deficit) {
		missed = r.Say(words.BelowGoalBy, r.Volume.Amount(deficit))
	}
	savedForGoal := slices.ContainsFunc(explanations, func(e *v1.Explanation) bool {
		return e.GetReason() == v1.Reason_REASON_SAVED_FOR_END_STORAGE
	})
	anyGoal := func(from func(*v1.ReservoirRun) bool) bool {
		return slices.ContainsFunc(r.reservoirs(), func(res *v1.ReservoirRun) bool { return hasStorage(res) && from(res) })
	}
	switch hadAPart := savedForGoal || missed != "" || r.isDraft(); { // a draft would otherwise empty the pool
	case hadAPart && anyGoal((*v1.ReservoirRun).GetEndStorageGoalFromF3):
		origin = r.Say(words.GoalFromF3)
	case hadAPart && anyGoal((*v1.ReservoirRun).GetEndStorageGoalFromStart):
		origin = r.Say(words.GoalFromStart)
	}
	return r.Paragraph(missed, origin)
}

// plansDiffer tells whether a robust plan's scenarios have plans of their own.
func (r *report) plansDiffer() bool {
	return r.robust != nil && slices.ContainsFunc(r.mainRuns(), func(run *v1.Run) bool {
		return !slices.EqualFunc(run.GetReservoirs(), r.reservoirs(), func(a, b *v1.ReservoirRun) bool {
			return slices.EqualFunc(a.GetPeriods(), b.GetPeriods(), func(p, q *v1.Period) bool { return p.GetPlanKwh() == q.GetPlanKwh() })
		})
	})
}

// eachShortUser tells who is short in a run, by how much and when.
func (r *report) eachShortUser(run *v1.Run, tell func(user, amount, when string)) {
	for _, res := range run.GetReservoirs() {
		for i, user := range res.GetDemands() {
			supplied := func(p *v1.Period) bool { return !r.Volume.IsReal(p.GetShortageM3()[i]) }
			short := slices.DeleteFunc(slices.Clone(res.GetPeriods()), supplied)
			if len(short) > 0 {
				tell(r.userName(res.GetName(), user.GetName()), r.Volume.Amount(user.GetShortageM3()), r.periodNames(short))
			}
		}
	}
}

// periodNames names some periods, those in a row as one: "Mar–May, Dec".
func (r *report) periodNames(periods []*v1.Period) string {
	const maxNamed = 4
	var ranges []dateRange
	for _, p := range periods {
		next := dateRange{p.GetStart(), int(p.GetDays())}
		if n := len(ranges); n == 0 || !ranges[n-1].extend(next) {
			ranges = append(ranges, next)
		}
	}
	if len(ranges) > maxNamed {
		return r.Say(words.ManyPeriods, len(periods), r.Period(ranges[0].start, ranges[0].daysThrough(ranges[len(ranges)-1])))
	}
	names := make([]string, len(ranges))
	for i, s := range ranges {
		names[i] = r.Period(s.start, s.days)
	}
	return r.List(i18n.Comma, names...)
}

// searchSentences say why the search for a run ended and what checked it; "" if there was none.
func (r *report) searchSentences(run *v1.Run) string {
	search := run.GetSearch()
	switch {
	case search == nil:
		return ""
	case !r.hasPlant() && isScheduled(run):
		return r.Say(words.OnlyWaterToDecide)
	case !r.hasPlant():
		return r.Say(words.NothingToSearch)
	}
	check := search.GetDpCheck()
	reached := r.aim().Phrase(check)
	switch {
	case check == nil:
		return r.Stopped(search)
	case r.Volume.IsReal(check.GetShortageM3()):
		return r.Paragraph(r.Stopped(search), r.Say(words.NotAProofShort, reached, r.Volume.Amount(check.GetShortageM3())))
	default:
		return r.Paragraph(r.Stopped(search), r.Say(words.NotAProof, reached))
	}
}

// overallVerdicts stand for all scenarios when none has its own section: that on the main runs,
// and that on any rule chart.
func (r *report) overallVerdicts() []verdict {
	var all []verdict
	switch {
	case r.robust != nil:
		all = append(all, r.robustVerdict())
	case r.study != nil && !r.isComparison():
	case len(r.scenarios) == 1:
		all = append(all, r.verdict(r.scenarios[0]))
	default:
		all = append(all, r.manyScenariosVerdict())
	}
	if r.study == nil {
		return all
	}
	if all != nil { // two verdicts must each say whose they are
		all[0].Headline = r.Say(words.Labelled, r.schemeName(v1.Scheme_SCHEME_F4_OPTIMIZED), all[0].Headline)
	}
	return append(all, r.study.verdict())
}

// whyNoPeriods tells how to see the periods of a result that is too large to show them.
func (r *report) whyNoPeriods() string {
	if r.isLongRecord() {
		return r.Say(words.TooManyYears)
	}
	return r.Say(words.TooManyScenarios)
}

// manyScenariosVerdict is that on the main runs of all scenarios.
func (r *report) manyScenariosVerdict() verdict {
	runs := r.mainRuns()
	v := r.headline(runs...)
	r.leadWithRanges(&v, runs)
	v.add(r.breachSentences(runs...)...)
	v.add(r.tally(runs, r.proofSentence)...)
	v.add(r.StoppedShortIn(runs)...)
	v.add(r.travelSentences(runs...)...)
	v.add(r.optimizingSentences(r.scenarios...)...)
	v.add(r.tally(runs, r.kindSentence)...)
	return v
}

// tally gives each sentence that is said of some runs once, with the number of those runs.
func (r *report) tally(runs []*v1.Run, sentenceOf func(*v1.Run) string) []string {
	var sentences []string
	times := map[string]int{}
	for _, run := range runs {
		sentence := sentenceOf(run)
		if times[sentence]++; sentence != "" && times[sentence] == 1 {
			sentences = append(sentences, sentence)
		}
	}
	for i, sentence := range sentences {
		sentences[i] = r.Say(words.InSomeScenarios, count(times[sentence]), count(len(runs)), sentence)
	}
	return sentences
}
