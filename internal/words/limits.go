package words

import (
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

var limitNames = map[v1.OperatingLimit]i18n.Message{
	v1.OperatingLimit_OPERATING_LIMIT_MAX_OUTFLOW:    i18n.Define("limit.max_outflow", "maximum outflow", "最大下泄流量"),
	v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_FALL: i18n.Define("limit.max_daily_fall", "maximum daily fall", "水位日降幅上限"),
	v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_RISE: i18n.Define("limit.max_daily_rise", "maximum daily rise", "水位日涨幅上限"),
	v1.OperatingLimit_OPERATING_LIMIT_MAX_CUT:        i18n.Define("limit.max_cut", "maximum cut", "允许破坏深度"),
	v1.OperatingLimit_OPERATING_LIMIT_MIN_STORAGE:    i18n.Define("limit.min_storage", "minimum storage", "库容下限"),
	v1.OperatingLimit_OPERATING_LIMIT_MIN_OUTPUT:     i18n.Define("limit.min_output", "minimum output", "出力下限"),
}

// LimitName names an operating limit within a sentence, without an article: "maximum outflow".
func LimitName(limit v1.OperatingLimit) i18n.Message {
	if name, known := limitNames[limit]; known {
		return name
	}
	return msgUnknownCode.With(int32(limit))
}

var msgPerDay = i18n.Define("limit.per_day", "%s/day", "%s/日")

// LimitScales gives the scale of what an operating limit allows, and that of the amount of a breach.
func (f *Formatter) LimitScales(limit v1.OperatingLimit) (value, amount Scale) {
	switch limit {
	case v1.OperatingLimit_OPERATING_LIMIT_MAX_OUTFLOW:
		return f.Flow, f.Volume
	case v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_FALL, v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_RISE:
		return Scale{Unit: f.Say(msgPerDay, f.Level.Unit), SI: f.Level.SI, Decimals: f.Level.Decimals + 1}, f.Volume
	case v1.OperatingLimit_OPERATING_LIMIT_MAX_CUT:
		return Shares, f.Volume
	case v1.OperatingLimit_OPERATING_LIMIT_MIN_STORAGE:
		return f.Volume, f.Volume
	case v1.OperatingLimit_OPERATING_LIMIT_MIN_OUTPUT:
		return f.Power, f.Energy
	}
	return Scale{SI: 1, Decimals: 2}, Scale{SI: 1}
}

// What is said of the operating limits.
var (
	BrokenLimits = i18n.Define("words.broken_limits", "Broken limits", "未满足的运行约束")
	Limit        = i18n.Define("words.limit", "Broken limit", "未满足的约束")
	Allowed      = i18n.Define("words.allowed", "Allowed", "限值")
	Actual       = i18n.Define("words.actual", "Actual", "实际值")
	BrokenBy     = i18n.Define("words.broken_by", "Broken by", "越限量")
	Unit         = i18n.Define("words.unit", "Unit", "单位")
	BrokenByUnit = i18n.Define("words.broken_by_unit", "Its unit", "越限量单位")

	BreachChance     = i18n.Define("words.breach_chance", "Chance of a breach", "越限概率")
	BeyondFlowLimits = i18n.Define("words.beyond_flow_limits", "Outflow/level breach", "下泄及变幅越限")
	BeyondMaxCut     = i18n.Define("words.beyond_max_cut", "Beyond max cut", "超破坏深度")
	BelowMinStorage  = i18n.Define("words.below_min_storage", "Below min storage", "低于库容下限")
	BelowMinOutput   = i18n.Define("words.below_min_output", "Below min output", "低于出力下限")

	BreachTotalsMean = i18n.Define("words.breach_totals_mean", "Breaches are summed over the periods.", "越限量为各时段之和。")

	LimitsKept         = i18n.Define("words.limits_kept", "All operating limits are kept.", "各项运行约束均满足。")
	LimitsBroken       = i18n.Define("words.limits_broken", "Limits are broken: %s.", "未满足的运行约束：%s。")
	LimitsBrokenInSome = i18n.Define("words.limits_broken_in_some",
		"Limits are broken in %s of %s scenarios: %s.",
		"%[2]s个情景中有%[1]s个未满足运行约束：%[3]s。")
	// These take the limit, whose it is, when or how often it is broken, the worst period, and how it is broken then.
	LimitBrokenOnce = i18n.Define("words.limit_broken_once", "The %s of %s is broken in %s: %s.", "%[2]s的%[1]s在%[3]s未满足：%[4]s。")
	LimitBroken     = i18n.Define("words.limit_broken",
		"The %s of %s is broken in %s, worst in %s: %s.",
		"%[2]s的%[1]s在%[3]s未满足，%[4]s最严重：%[5]s。")
	LimitBrokenInSome = i18n.Define("words.limit_broken_in_some",
		"The %s of %s is broken in %s of %s scenarios, worst in %s of scenario %s: %s.",
		"%[2]s的%[1]s在%[4]s个情景中的%[3]s个未满足，情景%[6]s的%[5]s最严重：%[7]s。")

	SchemeBreaks = i18n.Define("words.scheme_breaks", "%s would break limits: %s.", "若按%s运行，不能满足%s。")
	AgainstLimit = i18n.Define("words.against_limit", "%s against a limit of %s", "实际%s，限值%s")
	AtLevels     = i18n.Define("words.at_levels", "a level of %s against %s", "水位%s，下限%s")
	BrokenInAll  = i18n.Define("words.broken_in_all", "In all it is missed by %s.", "共越限%s。")

	BrokenLimitsMean = i18n.Define("words.broken_limits_mean",
		"Allowed and Actual are means over the period, but storage is that at its end. "+
			"Broken by is the water too much or too little, or the energy that is missing.",
		"限值与实际值为时段平均值，库容为时段末值。越限量为多出或不足的水量，或不足的电量。")
)
