package casecheck

import "github.com/tailrace-hydro/tailrace/internal/i18n"

var (
	msgFillsTooOften = i18n.Define("casecheck.fills_too_often",
		"a year of it is %s times the storage; check the units of both",
		"年来水量是库容的 %s 倍；请核对两者的单位")
	msgFillsTooSlowly = i18n.Define("casecheck.fills_too_slowly",
		"it would take %s years to fill the storage; check the units of both, and if these are flows, state m3/s",
		"按此来水需 %s 年才能蓄满水库；请核对两者的单位，若数据是流量，请注明 m3/s")
	msgDemandTooLarge = i18n.Define("casecheck.demand_too_large",
		"is %s times all inflow and live storage; check its unit",
		"是来水总量与调节库容之和的 %s 倍；请核对单位")
	msgDemandTooSmall = i18n.Define("casecheck.demand_too_small",
		"is only one part in %s of inflow and live storage; check its unit, and if these are flows, state m3/s",
		"仅为来水总量与调节库容之和的 1/%s；请核对单位，若数据是流量，请注明 m3/s")
	msgEvaporationTooDeep = i18n.Define("casecheck.evaporation_too_deep",
		"comes to %s m a year; check its unit, and that it is the depth for each period",
		"年蒸发深达 %s m；请核对单位，并确认填写的是各时段的蒸发深")
	msgLossRateTooHigh = i18n.Define("casecheck.loss_rate_too_high",
		"loses %s %% of the storage every month; for %g %% write the percent sign",
		"每月损失蓄水量的 %s%%；若本意是 %g%%，请写上百分号")
	msgPlanAboveCapacity = i18n.Define("casecheck.plan_above_capacity",
		"is above the plant's capacity in %d of %d periods, first from %s (%s against %s); check the units of both",
		"有 %d 个时段（共 %d 个）超过电站的发电能力，最早的始于 %s（计划 %s，能力 %s）；请核对两者的单位")
	msgPlanTooSmall = i18n.Define("casecheck.plan_too_small",
		"uses only %s %% of the plant's capacity; check the units of both",
		"仅为电站发电能力的 %s%%；请核对两者的单位")
	msgPlanAboveWater = i18n.Define("casecheck.plan_above_water",
		"is %s times what all inflow and live storage could generate; check the units of plan, inflow and levels",
		"是全部来水和调节库容可发电量的 %s 倍；请核对发电计划、来水和水位的单位")
	msgFlowAgainstCapacity = i18n.Define("casecheck.flow_against_capacity",
		"at full head this flow gives %s times the capacity; check the units of both",
		"最大水头下，此流量对应的出力是可用容量的 %s 倍；请核对两者的单位")
	msgInPeriod     = i18n.Define("casecheck.in_period", "first in the period from %s, %s", "最早在始于 %s 的时段，%s")
	msgInScenario   = i18n.Define("casecheck.in_scenario", "in scenario %s, %s", "情景 %s 中，%s")
	msgUnitSpelling = i18n.Define("casecheck.unit_spelling", "%[1]s", "%[2]s")
)
