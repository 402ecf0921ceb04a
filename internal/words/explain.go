package words

import (
	"math"

	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// Explain gives an explanation as a sentence, such as "March: raised 37.2 ×
// 10⁴ kWh to carry irrigation". It covers this many days from its start.
func (f *Formatter) Explain(e *v1.Explanation, days int) string {
	return f.Say(Labelled, f.periodInSentence(e.GetStart(), days), f.Finding(e))
}

// Finding is Explain without the period.
func (f *Formatter) Finding(e *v1.Explanation) string {
	if reasons[e.GetReason()].isPurpose {
		return f.Say(msgChangeWithPurpose, f.fact(e), f.Cause(e))
	}
	return f.Say(msgChangeWithCause, f.fact(e), f.Cause(e))
}

// fact says what happened, and by how much.
func (f *Formatter) fact(e *v1.Explanation) i18n.Message {
	volume := f.Volume.Amount(e.GetVolumeM3())
	if e.GetVolumeIsMean() {
		volume = f.Say(msgOnAverage, volume)
	}
	switch reasons[e.GetReason()].topic {
	case overfill:
		return msgOverfillBy.With(volume)
	case releaseCut:
		return msgReleaseCutBy.With(volume)
	case shortage:
		return msgShortBy.With(e.GetDemand(), volume)
	case passing:
		return msgPassed.With(volume)
	}
	energy := f.Energy.Amount(math.Abs(e.GetChangeKwh()))
	if e.GetChangeKwh() < 0 {
		return msgLowered.With(energy)
	}
	return msgRaised.With(energy)
}

// IsShortage tells whether a reason explains a user's shortage.
func IsShortage(r v1.Reason) bool { return reasons[r].topic == shortage }

// IsPassing tells whether a reason explains water that is released beyond local needs.
func IsPassing(r v1.Reason) bool { return reasons[r].topic == passing }

// Cause gives the reason alone: "to carry irrigation", "turbine intake reached".
func (f *Formatter) Cause(e *v1.Explanation) string {
	w, known := reasons[e.GetReason()]
	if !known {
		if limit := field.FindLimit(func(l *field.Limit) bool { return l.Reason == e.GetReason() }); limit != nil {
			return f.Say(limit.Cause)
		}
		return f.Say(msgUnknownCode, int32(e.GetReason()))
	}
	cause, other := w.here, e.GetOtherReservoir()
	var names []any
	if w.user != nil {
		names = append(names, w.user(e))
	}
	if other != "" && !w.elsewhere.IsZero() || cause.IsZero() {
		cause, names = w.elsewhere, append(names, other)
	}
	if e.GetScenario() != "" {
		return f.Say(msgScenarioBinds, cause.With(names...), e.GetScenario())
	}
	return f.Say(cause, names...)
}

var (
	msgOverfillBy        = i18n.Define("reason.overfill_by", "up to %s over the maximum storage", "最多超蓄%s")
	msgReleaseCutBy      = i18n.Define("reason.release_cut_by", "the fixed release is cut by %s", "固定下泄水量削减%s")
	msgShortBy           = i18n.Define("reason.short_by", "%s is short by %s", "%s缺水%s")
	msgPassed            = i18n.Define("reason.passed", "released %s beyond local needs", "在本库用水之外加泄%s")
	msgOnAverage         = i18n.Define("reason.on_average", "%s on average", "%s（期望值）")
	msgRaised            = i18n.Define("reason.raised", "raised %s", "增发%s")
	msgLowered           = i18n.Define("reason.lowered", "lowered %s", "减发%s")
	msgChangeWithCause   = i18n.Define("reason.change_with_cause", "%s; %s", "%s，%s")
	msgChangeWithPurpose = i18n.Define("reason.change_with_purpose", "%s %s", "%s，%s")
	msgScenarioBinds     = i18n.Define("reason.scenario_binds", "%s (scenario %s binds)", "%s（受情景%s制约）")
	msgUnknownCode       = i18n.Define("reason.unknown_code",
		"code %d, which this version of Tailrace does not know",
		"本版本Tailrace无法识别的代码%d")
)
