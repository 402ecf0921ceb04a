// Package casebook reads and writes the one-workbook form of a case with a single
// reservoir. It turns the workbook into the document that a case file would be, so
// both forms are read by the same rules.
package casebook

import (
	"slices"
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
)

// A term is a sheet, a row or a column of the workbook.
type term struct {
	// path is the key that it stands for; reservoir leads to the one reservoir.
	path string
	name i18n.Message
}

const reservoir = "reservoir."

func (t term) in(lang i18n.Lang) string { return lang.Say(t.name) }

// is reports whether text names the term, in any case and spacing.
func (t term) is(text string) bool {
	key := spreadsheet.Key(text)
	return slices.ContainsFunc(i18n.Languages(), func(lang i18n.Lang) bool { return key == spreadsheet.Key(t.in(lang)) })
}

func find(terms []term, text string) (term, bool) {
	i := slices.IndexFunc(terms, func(t term) bool { return t.is(text) })
	if i < 0 {
		return term{}, false
	}
	return terms[i], true
}

// names lists the terms in the language that text is in.
func names(terms []term, text string) []string {
	lang := i18n.English
	if strings.ContainsFunc(text, func(r rune) bool { return r >= '一' }) {
		lang = i18n.Chinese
	}
	all := make([]string, len(terms))
	for i, t := range terms {
		all[i] = t.in(lang)
	}
	return all
}

var (
	caseSheet    = term{"", i18n.Define("workbook.case", "Case", "基本参数")}
	seriesSheet  = term{"", i18n.Define("workbook.series", "Series", "时段数据")}
	demandsSheet = term{"", i18n.Define("workbook.demands", "Demands", "用水需求")}
	storageSheet = term{reservoir + "level_storage", i18n.Define("workbook.storage_curve", "Storage curve", "水位库容曲线")}

	settingHeader = term{"", i18n.Define("workbook.setting", "Setting", "项目")}
	valueHeader   = term{"", i18n.Define("workbook.value", "Value", "数值")}
	unitHeader    = term{"", i18n.Define("workbook.unit", "Unit", "单位")}
	noteHeader    = term{"", i18n.Define("workbook.note", "Note", "说明")}
)

// otherCurveSheets may stand beside storageSheet.
var otherCurveSheets = []term{
	{reservoir + "tailwater", i18n.Define("workbook.tailwater_curve", "Tailwater curve", "尾水位流量曲线")},
	{reservoir + "plant.capacity_head", i18n.Define("workbook.capacity_curve", "Capacity curve", "预想出力曲线")},
	{reservoir + "spill_capacity", i18n.Define("workbook.spill_curve", "Spill curve", "泄流能力曲线")},
	{reservoir + "loss.area", i18n.Define("workbook.area_curve", "Area curve", "面积曲线")},
}

// seriesColumns are the columns that seriesSheet may have.
var seriesColumns = []term{
	{reservoir + "plan", i18n.Define("workbook.plan", "Plan", "发电计划")},
	{reservoir + "inflow", i18n.Define("workbook.inflow", "Inflow", "入库")},
	{reservoir + "inflow", i18n.Define("workbook.inflow_2", "Inflow", "入库流量")},
	{reservoir + "inflow", i18n.Define("workbook.inflow_3", "Inflow", "入库水量")},
	{reservoir + "max_storage", i18n.Define("workbook.max_storage", "Max storage", "最大库容")},
	{reservoir + "max_storage", i18n.Define("workbook.max_level", "Max level", "最高水位")},
	{reservoir + "plant.capacity", i18n.Define("workbook.capacity", "Capacity", "可用容量")},
	{reservoir + "plant.max_flow", i18n.Define("workbook.max_flow", "Max flow", "最大过机流量")},
	{reservoir + "loss.evaporation", i18n.Define("workbook.evaporation", "Evaporation", "蒸发")},
	{reservoir + "loss.volume", i18n.Define("workbook.loss", "Loss", "损失水量")},
	{reservoir + "release", i18n.Define("workbook.release", "Release", "指定泄放")},
}

// otherColumns hold dates or remarks, not series.
var otherColumns = []term{
	{"", i18n.Define("workbook.date", "Date", "日期")}, {"", i18n.Define("workbook.year", "Year", "年")}, {"", i18n.Define("workbook.year_2", "Year", "年份")}, {"", i18n.Define("workbook.month", "Month", "月")}, {"", i18n.Define("workbook.month_2", "Month", "月份")}, {"", i18n.Define("workbook.day", "Day", "日")},
	{"", i18n.Define("workbook.ten_day", "Ten-day", "旬")}, {"", i18n.Define("workbook.period", "Period", "时段")}, {"", i18n.Define("workbook.time", "Time", "时间")}, {"", i18n.Define("workbook.no", "No.", "序号")}, {"", i18n.Define("workbook.total", "Total", "合计")},
	noteHeader, {"", i18n.Define("workbook.notes", "Notes", "备注")}, {"", i18n.Define("workbook.remarks", "Remarks", "备注")},
}

// A setting is a row of caseSheet.
type setting struct {
	term
	note term
}

var settingRows = []setting{
	{term{"name", i18n.Define("workbook.title", "Title", "算例名称")}, term{"", i18n.Define("workbook.heads_the_reports", "Heads the reports.", "用作报表标题。")}},
	{term{"horizon.start", i18n.Define("workbook.start", "Start", "起始日期")}, term{"", i18n.Define("workbook.the_first_day_such_as_2027_01_01", "The first day, such as 2027-01-01.", "调度期第一天，如 2027-01-01。")}},
	{term{"horizon.step", i18n.Define("workbook.step", "Step", "时段类型")}, term{"", i18n.Define("workbook.month_ten_day_week_or_day_the_tables_are", "month, ten_day, week or day. The tables are resampled to fit.", "月、旬、周或日。各表数据会自动换算到该时段。")}},
	{term{"horizon.periods", i18n.Define("workbook.periods", "Periods", "时段数")}, term{"", i18n.Define("workbook.how_many_periods_to_schedule", "How many periods to schedule.", "调度期的时段个数。")}},
	{term{"units.volume", i18n.Define("workbook.volume_unit", "Volume unit", "水量单位")}, term{"", i18n.Define("workbook.for_reports_and_for_numbers_with_no_unit", "For reports, and for numbers with no unit of their own.", "用于报表及未注明单位的数值。")}},
	{term{"units.energy", i18n.Define("workbook.energy_unit", "Energy unit", "电量单位")}, term{"", i18n.Define("workbook.likewise", "Likewise.", "同上。")}},
	{term{"units.level", i18n.Define("workbook.level_unit", "Level unit", "水位单位")}, term{"", i18n.Define("workbook.optional_m_default_or_ft", "Optional: m (default) or ft.", "可不填，默认 m。")}},
	{term{"units.flow", i18n.Define("workbook.flow_unit", "Flow unit", "流量单位")}, term{"", i18n.Define("workbook.optional_m3_s_default_or_cfs", "Optional: m3/s (default) or cfs.", "可不填，默认 m³/s。")}},
	{term{"units.power", i18n.Define("workbook.power_unit", "Power unit", "出力单位")}, term{"", i18n.Define("workbook.optional_kw_default_or_mw", "Optional: kW (default) or MW.", "可不填，默认 kW。")}},
	{term{reservoir + "name", i18n.Define("workbook.reservoir", "Reservoir", "水库名称")}, term{"", i18n.Define("workbook.its_name", "Its name.", "必填。")}},
	{term{reservoir + "tailwater", i18n.Define("workbook.tailwater", "Tailwater", "尾水位")}, term{"", i18n.Define("workbook.a_level_or_leave_it_empty_and_add_a_shee", "A level; or leave it empty and add a sheet Tailwater curve.", "也可留空，另建“尾水位流量曲线”工作表。")}},
	{term{reservoir + "dead_storage", i18n.Define("workbook.dead_storage", "Dead storage", "死库容")}, term{"", i18n.Define("workbook.any_storage_may_be_a_level_write_m_as_it", "Any storage may be a level: write m as its unit.", "各项库容均可填水位，单位写 m。")}},
	{term{reservoir + "initial_storage", i18n.Define("workbook.initial_storage", "Initial storage", "起调库容")}, term{"", i18n.Define("workbook.on_the_first_day", "On the first day.", "调度期初的库容或水位。")}},
	{term{reservoir + "max_storage", i18n.Define("workbook.max_storage_2", "Max storage", "最大库容")}, term{"", i18n.Define("workbook.here_if_it_is_the_same_all_year_or_else_", "Here if it is the same all year, or else as a column of Series.", "全年不变时填此处，否则填在“时段数据”表中。")}},
	{term{reservoir + "end_storage", i18n.Define("workbook.end_storage", "End storage", "期末库容")}, term{"", i18n.Define("workbook.optional_default_no_lower_than_following", "Optional. Default: no lower than following the plan would leave it.", "可不填，默认不低于按计划运行的期末库容。")}},
	{term{reservoir + "loss.monthly_rate", i18n.Define("workbook.monthly_loss", "Monthly loss", "月损失率")}, term{"", i18n.Define("workbook.optional_seepage_and_evaporation_as_a_sh", "Optional: seepage and evaporation, as a share of storage.", "可不填。蒸发渗漏损失占库容的比例。")}},
	{term{reservoir + "spill_capacity", i18n.Define("workbook.spill_capacity", "Spill capacity", "泄流能力")}, term{"", i18n.Define("workbook.optional_default_no_limit", "Optional. Default: no limit.", "可不填，默认不限。")}},
	{term{reservoir + "plant.capacity", i18n.Define("workbook.capacity_2", "Capacity", "装机容量")}, term{"", i18n.Define("workbook.here_or_as_a_column_of_series_for_mainte", "Here, or as a column of Series for maintenance.", "有检修安排时，可改在“时段数据”表中填“可用容量”列。")}},
	{term{reservoir + "plant.coefficient", i18n.Define("workbook.coefficient", "Coefficient", "出力系数")}, term{"", i18n.Define("workbook.kw_per_m3_s_and_m_of_head_give_this_or_t", "kW per m3/s and m of head. Give this or the efficiency.", "与综合效率二者填一。")}},
	{term{reservoir + "plant.efficiency", i18n.Define("workbook.efficiency", "Efficiency", "综合效率")}, term{"", i18n.Define("workbook.such_as_0_87", "Such as 0.87.", "如 0.87。")}},
	{term{reservoir + "plant.min_storage", i18n.Define("workbook.min_storage", "Min storage", "发电最低库容")}, term{"", i18n.Define("workbook.the_turbines_take_no_water_from_below_th", "The turbines take no water from below this. Default: dead storage.", "低于此值机组不能取水，默认为死库容。")}},
	{term{reservoir + "plant.max_flow", i18n.Define("workbook.max_flow_2", "Max flow", "最大过机流量")}, term{"", i18n.Define("workbook.optional_the_most_that_the_turbines_pass", "Optional: the most that the turbines pass.", "可不填，默认不限。")}},
	{term{reservoir + "plant.head_loss", i18n.Define("workbook.head_loss", "Head loss", "水头损失")}, term{"", i18n.Define("workbook.optional_a_length_or_a_share_of_the_head", "Optional: a length, or a share of the head with % as its unit.", "可不填。单位为 m，或写 % 表示占毛水头的比例。")}},
	{term{reservoir + "plant.head", i18n.Define("workbook.head", "Head", "水头算法")}, term{"", i18n.Define("workbook.optional_mean_default_start_or_mean_avai", "Optional: mean (default), start or mean_available.", "可不填：mean（默认）、start 或 mean_available。")}},
	{term{"shortage", i18n.Define("workbook.shortage", "Shortage", "缺水比较方式")}, term{"", i18n.Define("workbook.optional_priority_default_or_total", "Optional: priority (default) or total.", "可不填：priority（按优先级，默认）或 total（按总量）。")}},
}

// steps are the values of the row Step.
var steps = []term{{"", i18n.Define("workbook.month_3", "month", "月")}, {"", i18n.Define("workbook.ten_day_2", "ten_day", "旬")}, {"", i18n.Define("workbook.week", "week", "周")}, {"", i18n.Define("workbook.day_2", "day", "日")}}

var levelColumn = term{"", i18n.Define("workbook.level", "Level", "水位")}
