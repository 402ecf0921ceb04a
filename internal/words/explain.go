package words

import (
	"math"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// Explain gives an explanation as a sentence, such as "March: raised 37.2 ×
// 10⁴ kWh to carry irrigation". It covers this many days from its start.
func (v *Voice) Explain(e *v1.Explanation, days int) string {
	return v.Say(Labelled, v.periodInSentence(e.GetStart(), days), v.Finding(e))
}

// Finding is Explain without the period.
func (v *Voice) Finding(e *v1.Explanation) string {
	volume := v.Volume.Amount(e.GetVolumeM3())
	if e.GetReason() == v1.Reason_REASON_OVERFILL {
		return v.Say(Message{"up to %s over the maximum storage; %s", "最多超蓄%s，%s"}, volume, v.Cause(e))
	}
	if IsShortage(e.GetReason()) {
		return v.Say(Message{"%s is short by %s; %s", "%s缺水%s，%s"}, e.GetDemand(), volume, v.Cause(e))
	}
	change := Message{"raised %s", "增发%s"}
	if e.GetChangeKwh() < 0 {
		change = Message{"lowered %s", "减发%s"}
	}
	join := Message{"%s; %s", "%s，%s"}
	if _, isPurpose := v.purpose(e); isPurpose {
		join = Message{"%s %s", "%s，%s"}
	}
	return v.Say(join, v.Say(change, v.Energy.Amount(math.Abs(e.GetChangeKwh()))), v.Cause(e))
}

// IsShortage tells whether a reason explains a user's shortage.
func IsShortage(r v1.Reason) bool {
	return r == v1.Reason_REASON_SHORT_NO_WATER || r == v1.Reason_REASON_SHORT_LOW_INFLOW ||
		r == v1.Reason_REASON_SHORT_RATIONED || r == v1.Reason_REASON_SHORT_LOW_TARGET
}

// Cause gives the reason alone: "to carry irrigation", "turbine intake reached".
func (l Lang) Cause(e *v1.Explanation) string {
	if text, ok := l.purpose(e); ok && e.GetScenario() != "" {
		return l.Say(Message{"%s (scenario %s binds)", "%s（受情景%s制约）"}, text, e.GetScenario())
	} else if ok {
		return text
	}
	switch e.GetReason() {
	case v1.Reason_REASON_INTAKE_REACHED:
		return l.Say(Message{"turbine intake reached", "库水位已降至发电最低水位"})
	case v1.Reason_REASON_CAPACITY_REACHED:
		return l.Say(Message{"the plant is at its available capacity", "已达机组可用容量"})
	case v1.Reason_REASON_FLOW_LIMIT_REACHED:
		return l.Say(Message{"the turbines pass all the flow they can", "已达机组最大过流能力"})
	case v1.Reason_REASON_HEAD_TOO_LOW:
		return l.Say(Message{"the head is too low for more output", "水头不足，出力受阻"})
	case v1.Reason_REASON_TARGET_GIVEN:
		return l.Say(Message{"the target was set so", "按给定的目标电量运行"})
	case v1.Reason_REASON_NOT_CONVERGED:
		return l.Say(Message{"the search stopped short here, and a target nearer the plan is better", "此处寻优未收敛，目标电量更接近计划为宜"})
	case v1.Reason_REASON_INFLOW_TOO_LOW, v1.Reason_REASON_SHORT_LOW_INFLOW:
		return l.Say(Message{"the river brings no more water", "来水不足"})
	case v1.Reason_REASON_SHORT_NO_WATER:
		return l.Say(Message{"no water is left above dead storage", "死库容以上已无水可供"})
	case v1.Reason_REASON_SHORT_RATIONED:
		return l.Say(Message{"the water is kept for later demand that ranks as high or higher", "留水保障后期同级或更高优先级的用水"})
	case v1.Reason_REASON_SHORT_LOW_TARGET:
		return l.Say(Message{"generation releases too little, and the rule adds nothing", "发电尾水不足，且该放水规则不另行补水"})
	case v1.Reason_REASON_OVERFILL:
		return l.Say(Message{"the spillway cannot pass the excess", "泄流能力不足"})
	default:
		return l.Say(unknownCode, e.GetReason())
	}
}

var unknownCode = Message{"code %d, which this version of Tailrace does not know", "本版本Tailrace无法识别的代码%d"}

// purpose words the reasons that are aims of the schedule rather than limits on it.
func (l Lang) purpose(e *v1.Explanation) (string, bool) {
	switch e.GetReason() {
	case v1.Reason_REASON_RAISED_FOR_DEMAND:
		return l.Say(Message{"to carry %s", "以发电尾水保障%s供水"}, e.GetDemand()), true
	case v1.Reason_REASON_RAISED_AGAINST_OVERFILL:
		return l.Say(Message{"to keep the pool from overfilling", "以避免超蓄"}), true
	case v1.Reason_REASON_RAISED_FOR_DOWNSTREAM:
		return l.Say(Message{"to pass water to the reservoir downstream", "为下游水库补水"}), true
	case v1.Reason_REASON_SAVED_FOR_DEMAND:
		return l.Say(Message{"to keep water for %s later", "为后期%s供水留水"}, e.GetDemand()), true
	case v1.Reason_REASON_SAVED_FOR_GENERATION:
		return l.Say(Message{"to keep water and head for later generation", "蓄水抬高水头，留待后期发电"}), true
	case v1.Reason_REASON_SAVED_AGAINST_OVERFILL:
		return l.Say(Message{"to lessen overfill, here or downstream", "以减少本库或下游水库超蓄"}), true
	case v1.Reason_REASON_SAVED_FOR_END_STORAGE:
		return l.Say(Message{"to keep water for the end-storage goal", "为期末蓄水目标留水"}), true
	case v1.Reason_REASON_BALANCED:
		return l.Say(Message{"to keep closer to the plan overall", "以减小总体计划偏差"}), true
	default:
		return "", false
	}
}
