package words

import (
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// Warn gives a warning as a sentence: where it first arose, what is doubtful and
// what to do about it.
func (f *Formatter) Warn(w *v1.Warning) string {
	place := w.GetReservoir()
	if start := w.GetStart(); start != "" {
		when := f.periodInSentence(start, f.Days(start))
		if w.GetScenario() != "" && f.NamesScenarios {
			when = f.Say(msgInScenario, when, w.GetScenario())
		}
		if s := w.GetScheme(); f.isComparison && s != v1.Scheme_SCHEME_UNSPECIFIED && s != v1.Scheme_SCHEME_F4_OPTIMIZED {
			code, _, _ := f.Scheme(s)
			when = f.Say(msgOnlyUnder, when, code)
		}
		place = f.Say(msgFirstIn, place, when)
	}
	if place == "" {
		return f.Say(doubtOf(w.GetKind()))
	}
	return f.Say(Labelled, place, doubtOf(w.GetKind()))
}

func doubtOf(kind v1.WarningKind) i18n.Message {
	if curve, ok := overreadCurves[kind]; ok {
		return msgBeyondCurve.With(curve)
	}
	if doubt, ok := doubts[kind]; ok {
		return doubt
	}
	return msgUnknownCode.With(int32(kind))
}

var (
	msgInScenario  = i18n.Define("warning.in_scenario", "%s, scenario %s", "%s，情景%s")
	msgOnlyUnder   = i18n.Define("warning.only_under", "%s, under %s; not under F4", "%s，%s方案；F4无此问题")
	msgFirstIn     = i18n.Define("warning.first_in", "%s (first in %s)", "%s（首次出现于%s）")
	msgBeyondCurve = i18n.Define("warning.beyond_curve",
		"the %s was read beyond its ends, and its end value was used; extend the curve",
		"%s的查算超出了曲线范围，已取端点值；请延长该曲线")
)

var overreadCurves = map[v1.WarningKind]i18n.Message{
	v1.WarningKind_WARNING_KIND_BEYOND_STORAGE_CURVE: i18n.Define("warning.storage_curve",
		"storage curve",
		"水位库容曲线"),
	v1.WarningKind_WARNING_KIND_BEYOND_TAILWATER_CURVE: i18n.Define("warning.tailwater_curve",
		"tailwater curve",
		"尾水位流量关系曲线"),
	v1.WarningKind_WARNING_KIND_BEYOND_AREA_CURVE: i18n.Define("warning.area_curve",
		"area curve",
		"库容面积曲线"),
	v1.WarningKind_WARNING_KIND_BEYOND_SPILL_CURVE: i18n.Define("warning.spill_curve",
		"spill capacity curve",
		"泄流能力曲线"),
	v1.WarningKind_WARNING_KIND_BEYOND_CAPACITY_CURVE: i18n.Define("warning.capacity_curve",
		"curve of capacity by head",
		"预想出力曲线"),
}

var doubts = map[v1.WarningKind]i18n.Message{
	v1.WarningKind_WARNING_KIND_TWO_PASS: i18n.Define("warning.two_pass",
		"the two_pass solver books too little turbine water; use it to reproduce the paper, and exact to plan",
		"two_pass算法算得的发电用水量偏小，仅用于复现论文；编制计划请用exact"),
	v1.WarningKind_WARNING_KIND_BELOW_DEAD_STORAGE: i18n.Define("warning.below_dead_storage",
		"losses drew the pool below dead storage; nothing is released until it refills",
		"蒸发渗漏损失使蓄水量低于死库容，回蓄之前无法放水"),
	v1.WarningKind_WARNING_KIND_END_STORAGE_MISSED: i18n.Define("warning.end_storage_missed",
		"the pool ends below the end storage that the case asks for",
		"期末蓄水量低于算例要求的期末蓄水目标"),
	v1.WarningKind_WARNING_KIND_RELEASE_CUT: i18n.Define("warning.release_cut",
		"there was too little water for the fixed release, so it was cut",
		"水量不足，固定下泄水量已被削减"),
}
