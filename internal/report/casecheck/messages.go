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

// Doubts about limits, rivers and curves.
var (
	msgOutflowTooLarge = i18n.Define("casecheck.outflow_too_large",
		"is at least %s times the mean inflow; a bare number here is a flow, so if these are volumes, state their unit",
		"不小于平均入库流量的 %s 倍；此处不带单位的数值按流量计，若是水量，请注明单位")
	msgOutflowTooSmall = i18n.Define("casecheck.outflow_too_small",
		"is at most %s %% of the mean inflow; check its unit",
		"最大仅为平均入库流量的 %s%%；请核对单位")
	msgDailyChangeUnlikely = i18n.Define("casecheck.daily_change_unlikely",
		"comes to %s m a day; check its unit, and that it is the change of level in one day",
		"合每日 %s m；请核对单位，并确认填写的是一日内的水位变幅")
	msgMinimumBelowDead = i18n.Define("casecheck.minimum_below_dead",
		"is always below the dead storage; if these are levels, state their unit, such as m",
		"始终低于死库容；若填写的是水位，请注明单位（如 m）")
	msgTravelTooLong = i18n.Define("casecheck.travel_too_long",
		"is %g days; for hours write %g h",
		"为 %g 天；若本意是小时，请写成 %g h")
	msgTravelLossTooHigh = i18n.Define("casecheck.travel_loss_too_high",
		"loses %s %% of the water; for %g %% write the percent sign",
		"沿程损失达 %s%%；若本意是 %g%%，请写上百分号")
	msgTransitUnlikely = i18n.Define("casecheck.transit_unlikely",
		"comes to %s, beside a mean inflow of %s; a bare number here is a volume, so for a flow state m3/s",
		"合 %s，而平均入库流量为 %s；此处不带单位的数值按水量计，若是流量，请注明 m3/s")
	msgMinOutputTooSmall = i18n.Define("casecheck.min_output_too_small",
		"is at most %s %% of the plant's capacity; check the units of both",
		"最大仅为电站容量的 %s%%；请核对两者的单位")
	msgNoPositivePrice = i18n.Define("casecheck.no_positive_price",
		"is never above 0, so the objective energy would generate as little as it can; check it",
		"始终不大于 0，优化目标 energy 将尽量少发电；请核对")
	msgPricesApart = i18n.Define("casecheck.prices_apart",
		"reaches %s times the highest price of %s; prices are not converted, so check that both are in one unit",
		"最高值是 %[2]s 最高电价的 %[1]s 倍；电价不作换算，请核对两者的单位是否一致")
	msgWaterRateUnlikely = i18n.Define("casecheck.water_rate_unlikely",
		"with this tailwater it stands for a coefficient of %s at the highest pool, where 7 to 9 is usual; check its unit, and the datum",
		"按此尾水位，最高库水位下相当于出力系数 %s，而通常为 7 至 9；请核对单位及高程基准")
	msgCurveOffHeads = i18n.Define("casecheck.curve_off_heads",
		"runs from %s to %s, but the gross head from %s to %s; give it by head, not by level, and check its unit",
		"曲线范围为 %s 至 %s，而毛水头为 %s 至 %s；请按水头（而非水位）给出，并核对单位")
	msgTailwaterOverPool = i18n.Define("casecheck.tailwater_over_pool",
		"reaches %s, which leaves no head under the highest pool level, %s; check the value and its datum",
		"最高达 %s，而库水位最高为 %s，该时段没有水头；请核对数值和高程基准")
	msgNeverAboveTailwater = i18n.Define("casecheck.never_above_tailwater",
		"gives at most %s, below the tailwater of %s, and so has no effect; check that both use the same datum",
		"最高仅 %s，低于尾水位 %s，因而不起作用；请核对两者的高程基准是否一致")
	msgPlanMissing = i18n.Define("casecheck.plan_missing",
		"is missing, but another plant has a plan; give it one, or optimize with the objective energy or firm",
		"未填写，而其他电站有发电计划；请补上，或选用优化目标 energy 或 firm")
)

// The description of a case. The names of a reservoir's lines are indented.
var (
	msgNoPlan = i18n.Define("casecheck.no_plan",
		"none given: optimize will draft one, for the most price × energy, or firm output with --objective firm",
		"未给出：optimize 将编制发电计划，使电价×电量最大；加 --objective firm 则使最小出力最大")
	msgNoPlanSchemes = i18n.Define("casecheck.no_plan_schemes",
		"there is no F2 or F3, and end_storage defaults to the initial storage",
		"没有 F2 和 F3 方案，期末库容目标默认为起调库容")
	msgSomePlans = i18n.Define("casecheck.some_plans",
		"none for %s, so no plan is used: there is no F2 or F3, and optimize needs --objective energy or firm",
		"%s 未给出，因此各电站的计划均不采用：没有 F2 和 F3 方案，optimize 须加 --objective energy 或 firm")

	msgMinimumLine = i18n.Define("casecheck.minimum_line", "  minimum", "  库容下限")
	msgFallLine    = i18n.Define("casecheck.fall_line", "  fall", "  水位降幅")
	msgRiseLine    = i18n.Define("casecheck.rise_line", "  rise", "  水位涨幅")
	msgOutflowLine = i18n.Define("casecheck.outflow_line", "  outflow", "  下泄流量")
	msgPriceLine   = i18n.Define("casecheck.price_line", "  price", "  电价")
	msgUserLine    = i18n.Define("casecheck.user_line", "  user", "  用水户")

	msgUpTo             = i18n.Define("casecheck.up_to", "up to %s", "最高%s")
	msgAtPeriodEnd      = i18n.Define("casecheck.at_period_end", "%s; binds at a period's end", "%s；约束时段末")
	msgFromFirstDay     = i18n.Define("casecheck.from_first_day", "%s; holds from its first day", "%s；自首日起生效")
	msgAtMost           = i18n.Define("casecheck.at_most", "at most %s", "不超过%s")
	msgAtMostDaily      = i18n.Define("casecheck.at_most_daily", "at most %s a day", "每日不超过%s")
	msgPlantByWaterRate = i18n.Define("casecheck.plant_by_water_rate",
		"%s, water rate %s m3/kWh",
		"%s，耗水率%s m³/kW·h")
	msgTurbineIntake  = i18n.Define("casecheck.turbine_intake", "takes no water from below %s", "发电最低库容%s")
	msgMinOutput      = i18n.Define("casecheck.min_output", "output at least %s", "出力不低于%s")
	msgGeneratesSpill = i18n.Define("casecheck.generates_spill",
		"generates with water that would spill",
		"利用弃水发电")
	msgTailwaterSeries = i18n.Define("casecheck.tailwater_series", "tailwater by period, %s", "逐时段尾水位%s")
	msgBackwater       = i18n.Define("casecheck.backwater", "tailwater raised by the pool of %s", "尾水受%s库水位顶托")
	msgFromPool        = i18n.Define("casecheck.from_pool", "from the pool", "库内取水")
	msgFromPoolAbove   = i18n.Define("casecheck.from_pool_above", "from the pool above %s", "库内取水，最低库容%s")
	msgMaxCut          = i18n.Define("casecheck.max_cut", "cut by at most %s %%", "破坏深度不超过%s%%")
	msgReturns         = i18n.Define("casecheck.returns", "returns %s %%", "回归%s%%")
	msgDays            = i18n.Define("casecheck.days", "%s days", "%s天")
	msgLostOnTheWay    = i18n.Define("casecheck.lost_on_the_way", "%s %% lost on the way", "沿程损失%s%%")
	msgInTransit       = i18n.Define("casecheck.in_transit", "%s in transit", "在途流量%s")
)
