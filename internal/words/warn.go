package words

import v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"

// Warn gives a warning as a sentence: where it first arose, what is doubtful and
// what to do about it.
func (v *Voice) Warn(w *v1.Warning) string {
	place := w.GetReservoir()
	if start := w.GetStart(); start != "" {
		when := v.periodInSentence(start, v.Days(start))
		if w.GetScenario() != "" && v.NamesScenarios {
			when = v.Say(Message{"%s, scenario %s", "%s，情景%s"}, when, w.GetScenario())
		}
		if s := w.GetScheme(); v.isComparison && s != v1.Scheme_SCHEME_UNSPECIFIED && s != v1.Scheme_SCHEME_F4_OPTIMIZED {
			code, _, _ := v.Scheme(s)
			when = v.Say(Message{"%s, under %s; not under F4", "%s，%s方案；F4无此问题"}, when, code)
		}
		place = v.Say(Message{"%s (first in %s)", "%s（首次出现于%s）"}, place, when)
	}
	if place == "" {
		return v.doubt(w.GetKind())
	}
	return v.Say(Labelled, place, v.doubt(w.GetKind()))
}

func (l Lang) doubt(kind v1.WarningKind) string {
	beyond := func(curve Message) string {
		return l.Say(Message{
			"the %s was read beyond its ends, and its end value was used; extend the curve",
			"%s的查算超出了曲线范围，已取端点值；请延长该曲线",
		}, l.Say(curve))
	}
	switch kind {
	case v1.WarningKind_WARNING_KIND_BEYOND_STORAGE_CURVE:
		return beyond(Message{"storage curve", "水位库容曲线"})
	case v1.WarningKind_WARNING_KIND_BEYOND_TAILWATER_CURVE:
		return beyond(Message{"tailwater curve", "尾水位流量关系曲线"})
	case v1.WarningKind_WARNING_KIND_BEYOND_AREA_CURVE:
		return beyond(Message{"area curve", "库容面积曲线"})
	case v1.WarningKind_WARNING_KIND_BEYOND_SPILL_CURVE:
		return beyond(Message{"spill capacity curve", "泄流能力曲线"})
	case v1.WarningKind_WARNING_KIND_BEYOND_CAPACITY_CURVE:
		return beyond(Message{"curve of capacity by head", "预想出力曲线"})
	case v1.WarningKind_WARNING_KIND_TWO_PASS:
		return l.Say(Message{
			"the two_pass solver books too little turbine water; use it to reproduce the paper, and exact to plan",
			"two_pass算法算得的发电用水量偏小，仅用于复现论文；编制计划请用exact",
		})
	case v1.WarningKind_WARNING_KIND_BELOW_DEAD_STORAGE:
		return l.Say(Message{
			"losses drew the pool below dead storage; nothing is released until it refills",
			"蒸发渗漏损失使蓄水量低于死库容，回蓄之前无法放水",
		})
	case v1.WarningKind_WARNING_KIND_END_STORAGE_MISSED:
		return l.Say(Message{
			"the pool ends below the end storage that the case asks for",
			"期末蓄水量低于算例要求的期末蓄水目标",
		})
	case v1.WarningKind_WARNING_KIND_RELEASE_CUT:
		return l.Say(Message{
			"there was too little water for the fixed release, so it was cut",
			"水量不足，固定下泄水量已被削减",
		})
	default:
		return l.Say(unknownCode, kind)
	}
}
