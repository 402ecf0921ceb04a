package planning

import "github.com/tailrace-hydro/tailrace/internal/i18n"

var (
	msgDerivationElsewhere = i18n.Define("planning.derivation_elsewhere",
		"asks for a rule chart, which this call does not give; call DeriveRuleChart or submit a job, or remove it",
		"要求编制调度图，但此调用不提供调度图；请调用 DeriveRuleChart 或提交任务，或删去此项")
	msgNotForDerivation = i18n.Define("planning.not_for_derivation",
		"has no part in deriving a rule chart; remove it",
		"编制调度图时不使用此项；请删去")
	msgConventionalHasNoSwarm = i18n.Define("planning.conventional_has_no_swarm",
		"sizes the search, and the conventional chart needs none; remove one of the two",
		"用于设定搜索规模，而常规调度图无需搜索；请删去二者之一")
	msgChartNeedsStorage = i18n.Define("planning.chart_needs_storage",
		"has only run-of-river plants, whose level never changes; a rule chart needs a reservoir with storage",
		"只有水位固定的径流式电站；编制调度图须有具调节库容的水库")
	msgChartFromReplan = i18n.Define("planning.chart_from_replan",
		"makes this a re-plan, but a rule chart is derived from a whole record; remove it and what was observed",
		"表明这是滚动修正，而调度图须由完整的长系列编制；请删去此项及实测数据")
	msgRecordTooShort = i18n.Define("planning.record_too_short",
		"gives too few whole years for a rule chart: %d, where it needs %d and is better with 30. Lengthen the horizon "+
			"(in a workbook, raise Periods and add rows to the sheets Series and Demands), "+
			"or in a YAML case make it one year and read the inflow with by_year: true",
		"完整年份只有 %d 年，不足以编制调度图：至少需要 %d 年，最好有 30 年以上。"+
			"请加长调度期（工作簿算例：增大“时段数”，并在“时段数据”“用水需求”表中增加行），或在 YAML 算例中把调度期设为一年并以 by_year: true 读入来水")
	msgScenarioTooShort = i18n.Define("planning.scenario_too_short",
		"leaves too few whole years for a rule chart: %d, where it needs %d; remove it to use all scenarios as one record",
		"所选情景的完整年份只有 %d 年，编制调度图至少需要 %d 年；请删去此项，把全部情景作为一个长系列")
	msgPeriodOverAYear = i18n.Define("planning.period_over_a_year",
		"has a period of more than a year, but a rule chart goes round one year; give shorter periods",
		"有长于一年的时段，而调度图以一年为周期；请缩短时段")
	msgFoldOfOneYear = i18n.Define("planning.fold_of_one_year",
		"would fit a chart to a single year of the three; give 1 or 3",
		"会使调度图只用三年中的一年拟合；请填写 1 或 3")
	msgFoldCount = i18n.Define("planning.fold_count",
		"is %d; give 1 to %d",
		"当前为 %d；请填写 1 至 %d")
	msgFoldsBesideFitUntil = i18n.Define("planning.folds_beside_fit_until",
		"and the last year to fit both choose the years that are held out; give one of the two",
		"与拟合截止年份都用于选定检验年份；请只给出其一")
	msgBadFitUntil = i18n.Define("planning.bad_fit_until",
		"%.200q is not one year of the record that leaves %d to fit and one to judge; name one from %s to %s",
		"%.200q 不是系列中可用的年份（须至少留 %d 年用于拟合、1 年用于检验）；请在 %s 至 %s 之间选择")
	msgTooShortToSplit = i18n.Define("planning.too_short_to_split",
		"cannot split a record of %d years, as a chart is fitted to %d or more; remove it",
		"系列只有 %d 年，而拟合至少需要 %d 年，无法再分；请删去此项")
	msgChartGoesWithRule = i18n.Define("planning.chart_goes_with_rule",
		"goes with RULE_CHART; give both or neither",
		"须与 RULE_CHART 同时使用；请同时给出或都不给")
	msgChartNeedsVersion = i18n.Define("planning.chart_needs_version",
		"has no rule charts; set it to %d",
		"此版本不支持调度图；请设为 %d")
	msgBadCoordinate = i18n.Define("planning.bad_coordinate",
		"is %g; give a number from 0 to 1",
		"当前为 %g；请填写 0 至 1 之间的数")
	msgBadYearIndex = i18n.Define("planning.bad_year_index",
		"is %d; list years from 0 to %d, in rising order",
		"当前为 %d；请按升序列出 0 至 %d 的年份序号")
)
