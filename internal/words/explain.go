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
	volume := f.Volume.Amount(e.GetVolumeM3())
	if e.GetReason() == v1.Reason_REASON_OVERFILL {
		return f.Say(msgOverfillBy, volume, f.Cause(e))
	}
	if IsShortage(e.GetReason()) {
		return f.Say(msgShortBy, e.GetDemand(), volume, f.Cause(e))
	}
	energy := f.Energy.Amount(math.Abs(e.GetChangeKwh()))
	change := msgRaised.With(energy)
	if e.GetChangeKwh() < 0 {
		change = msgLowered.With(energy)
	}
	if _, isPurpose := purposeOf(e); isPurpose {
		return f.Say(msgChangeWithPurpose, change, f.Cause(e))
	}
	return f.Say(msgChangeWithCause, change, f.Cause(e))
}

// IsShortage tells whether a reason explains a user's shortage.
func IsShortage(r v1.Reason) bool {
	return r == v1.Reason_REASON_SHORT_NO_WATER || r == v1.Reason_REASON_SHORT_LOW_INFLOW ||
		r == v1.Reason_REASON_SHORT_RATIONED || r == v1.Reason_REASON_SHORT_LOW_TARGET
}

// Cause gives the reason alone: "to carry irrigation", "turbine intake reached".
func (f *Formatter) Cause(e *v1.Explanation) string {
	if purpose, ok := purposeOf(e); ok && e.GetScenario() != "" {
		return f.Say(msgScenarioBinds, purpose, e.GetScenario())
	} else if ok {
		return f.Say(purpose)
	}
	if cause, ok := causes[e.GetReason()]; ok {
		return f.Say(cause)
	}
	if limit := field.FindLimit(func(l *field.Limit) bool { return l.Reason == e.GetReason() }); limit != nil {
		return f.Say(limit.Cause)
	}
	return f.Say(msgUnknownCode, int32(e.GetReason()))
}

// purposeOf words the reasons that are aims of the schedule rather than limits on it.
func purposeOf(e *v1.Explanation) (i18n.Message, bool) {
	switch e.GetReason() {
	case v1.Reason_REASON_RAISED_FOR_DEMAND:
		return msgToCarry.With(e.GetDemand()), true
	case v1.Reason_REASON_SAVED_FOR_DEMAND:
		return msgToKeepFor.With(e.GetDemand()), true
	}
	purpose, ok := purposes[e.GetReason()]
	return purpose, ok
}

var (
	msgOverfillBy        = i18n.Define("reason.overfill_by", "up to %s over the maximum storage; %s", "最多超蓄%s，%s")
	msgShortBy           = i18n.Define("reason.short_by", "%s is short by %s; %s", "%s缺水%s，%s")
	msgRaised            = i18n.Define("reason.raised", "raised %s", "增发%s")
	msgLowered           = i18n.Define("reason.lowered", "lowered %s", "减发%s")
	msgChangeWithCause   = i18n.Define("reason.change_with_cause", "%s; %s", "%s，%s")
	msgChangeWithPurpose = i18n.Define("reason.change_with_purpose", "%s %s", "%s，%s")
	msgScenarioBinds     = i18n.Define("reason.scenario_binds", "%s (scenario %s binds)", "%s（受情景%s制约）")
	msgToCarry           = i18n.Define("reason.to_carry", "to carry %s", "以发电尾水保障%s供水")
	msgToKeepFor         = i18n.Define("reason.to_keep_for", "to keep water for %s later", "为后期%s供水留水")
	msgNoMoreWater       = i18n.Define("reason.no_more_water", "the river brings no more water", "来水不足")
	msgUnknownCode       = i18n.Define("reason.unknown_code",
		"code %d, which this version of Tailrace does not know",
		"本版本Tailrace无法识别的代码%d")
)

var purposes = map[v1.Reason]i18n.Message{
	v1.Reason_REASON_RAISED_AGAINST_OVERFILL: i18n.Define("reason.raised_against_overfill",
		"to keep the pool from overfilling",
		"以避免超蓄"),
	v1.Reason_REASON_RAISED_FOR_DOWNSTREAM: i18n.Define("reason.raised_for_downstream",
		"to pass water to the reservoir downstream",
		"为下游水库补水"),
	v1.Reason_REASON_SAVED_FOR_GENERATION: i18n.Define("reason.saved_for_generation",
		"to keep water and head for later generation",
		"蓄水抬高水头，留待后期发电"),
	v1.Reason_REASON_SAVED_AGAINST_OVERFILL: i18n.Define("reason.saved_against_overfill",
		"to lessen overfill, here or downstream",
		"以减少本库或下游水库超蓄"),
	v1.Reason_REASON_SAVED_FOR_END_STORAGE: i18n.Define("reason.saved_for_end_storage",
		"to keep water for the end-storage goal",
		"为期末蓄水目标留水"),
	v1.Reason_REASON_BALANCED: i18n.Define("reason.balanced",
		"to keep closer to the plan overall",
		"以减小总体计划偏差"),
}

var causes = map[v1.Reason]i18n.Message{
	v1.Reason_REASON_TARGET_GIVEN: i18n.Define("reason.target_given",
		"the target was set so",
		"按给定的目标电量运行"),
	v1.Reason_REASON_NOT_CONVERGED: i18n.Define("reason.not_converged",
		"the search stopped short here, and a target nearer the plan is better",
		"此处寻优未收敛，目标电量更接近计划为宜"),
	v1.Reason_REASON_INFLOW_TOO_LOW:   msgNoMoreWater,
	v1.Reason_REASON_SHORT_LOW_INFLOW: msgNoMoreWater,
	v1.Reason_REASON_SHORT_NO_WATER: i18n.Define("reason.short_no_water",
		"no water is left above dead storage",
		"死库容以上已无水可供"),
	v1.Reason_REASON_SHORT_RATIONED: i18n.Define("reason.short_rationed",
		"the water is kept for later demand that ranks as high or higher",
		"留水保障后期同级或更高优先级的用水"),
	v1.Reason_REASON_SHORT_LOW_TARGET: i18n.Define("reason.short_low_target",
		"generation releases too little, and the rule adds nothing",
		"发电尾水不足，且该放水规则不另行补水"),
	v1.Reason_REASON_OVERFILL: i18n.Define("reason.overfill",
		"the spillway cannot pass the excess",
		"泄流能力不足"),
}
