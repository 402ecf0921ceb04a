package words

import "github.com/tailrace-hydro/tailrace/internal/i18n"

// What "tailrace check" says of a case. The names of a reservoir's lines are indented.
var (
	CaseValid     = i18n.Define("words.case_valid", "The case is valid.", "算例检查通过。")
	CaseValidWith = i18n.Define("words.case_valid_with", "The case is valid, with %s.", "算例检查通过，有%s。")

	NoName        = i18n.Define("words.no_name", "(no name)", "（未命名）")
	HorizonSpan   = i18n.Define("words.horizon_span", "%s, %s to %s (%s)", "%s，%s至%s（%s）")
	ReplanLine    = i18n.Define("words.replan_line", "Re-plan", "滚动修正")
	ReplanAfter   = i18n.Define("words.replan_after", "from %s, after %s", "自%s起，已过%s")
	ScenariosLine = i18n.Define("words.scenarios_line", "Scenarios", "情景")
	ScenarioList  = i18n.Define("words.scenario_list", "%d: %s", "%d个：%s")
	UnitsLine     = i18n.Define("words.units_line", "Units", "单位")
	UnitList      = i18n.Define("words.unit_list",
		"volume %s, energy %s, level %s, flow %s, power %s",
		"水量 %s，电量 %s，水位 %s，流量 %s，出力 %s")

	TablesRead  = i18n.Define("words.tables_read", "Tables", "表格")
	TableFrom   = i18n.Define("words.table_from", "%s: from %s, %s", "%s: 取自 %s，%s")
	NoHeader    = i18n.Define("words.no_header", "no header", "无表头")
	UnderHeader = i18n.Define("words.under_header", `under "%s"`, "表头“%s”")
	TableIn     = i18n.Define("words.table_in", "%s; in %s", "%s；单位 %s")
	MoreTables  = i18n.Define("words.more_tables", "and %d more", "另有%d项")

	PoolLine       = i18n.Define("words.pool_line", "  pool", "  库水位")
	RunOfRiverAt   = i18n.Define("words.run_of_river_at", "%s, run-of-river", "%s，径流式")
	DeadLine       = i18n.Define("words.dead_line", "  dead", "  死库容")
	ObservedLine   = i18n.Define("words.observed_line", "  observed", "  实测库容")
	InitialLine    = i18n.Define("words.initial_line", "  initial", "  期初库容")
	LowLimitLine   = i18n.Define("words.low_limit_line", "  least max", "  汛限库容")
	MaximumLine    = i18n.Define("words.maximum_line", "  maximum", "  库容上限")
	StorageAtLevel = i18n.Define("words.storage_at_level", "%s, at %s", "%s，相应水位%s")
	PlantLine      = i18n.Define("words.plant_line", "  plant", "  电站")
	PlantFigures   = i18n.Define("words.plant_figures",
		"%s, coefficient %s, gross head up to %s",
		"%s，出力系数%s，最大毛水头%s")
	FlowsToLine = i18n.Define("words.flows_to_line", "  flows to", "  下游水库")
	FlowsTaking = i18n.Define("words.flows_taking", "%s, taking %s", "%s，流达时间%s")

	TotalsFor    = i18n.Define("words.totals_for", "Totals for", "统计时段")
	MeanInflow   = i18n.Define("words.mean_inflow", "Mean inflow", "平均入库流量")
	ExtremeYears = i18n.Define("words.extreme_years",
		"These are the driest and the wettest of %d years.",
		"以上是%d年中最枯和最丰的年份。")
)

// Counts of things.
var (
	NMonths        = i18n.DefineCount("words.n_months", "%d month", "%d months", "%d个月")
	NTenDays       = i18n.DefineCount("words.n_ten_days", "%d ten-day period", "%d ten-day periods", "%d旬")
	NWeeks         = i18n.DefineCount("words.n_weeks", "%d week", "%d weeks", "%d周")
	NDays          = i18n.DefineCount("words.n_days", "%d day", "%d days", "%d天")
	NListedPeriods = i18n.DefineCount("words.n_listed_periods", "%d listed period", "%d listed periods", "%d个自定时段")
	NPeriods       = i18n.DefineCount("words.n_periods", "%d period", "%d periods", "%d个时段")
	NWarnings      = i18n.DefineCount("words.n_warnings", "%d warning", "%d warnings", "%d条注意事项")
)
