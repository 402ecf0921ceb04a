// Package casebook reads and writes the one-workbook form of a case with a single
// reservoir. It turns the workbook into the document that a case file would be, so
// both forms are read by the same rules.
package casebook

import (
	"slices"
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/input/spreadsheet"
)

// A term is a sheet, a row or a column of the workbook.
type term struct {
	// path is the key that it stands for; reservoir leads to the one reservoir.
	path   string
	en, zh string
}

const reservoir = "reservoir."

func (t term) in(chinese bool) string {
	if chinese {
		return t.zh
	}
	return t.en
}

// is reports whether text names the term, in any case and spacing.
func (t term) is(text string) bool {
	key := spreadsheet.Key(text)
	return key == spreadsheet.Key(t.en) || key == spreadsheet.Key(t.zh)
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
	chinese := strings.ContainsFunc(text, func(r rune) bool { return r >= '一' })
	all := make([]string, len(terms))
	for i, t := range terms {
		all[i] = t.in(chinese)
	}
	return all
}

var (
	caseSheet    = term{"", "Case", "基本参数"}
	seriesSheet  = term{"", "Series", "时段数据"}
	demandsSheet = term{"", "Demands", "用水需求"}
	storageSheet = term{reservoir + "level_storage", "Storage curve", "水位库容曲线"}

	settingHeader = term{"", "Setting", "项目"}
	valueHeader   = term{"", "Value", "数值"}
	unitHeader    = term{"", "Unit", "单位"}
	noteHeader    = term{"", "Note", "说明"}
)

// otherCurveSheets may stand beside storageSheet.
var otherCurveSheets = []term{
	{reservoir + "tailwater", "Tailwater curve", "尾水位流量曲线"},
	{reservoir + "plant.capacity_head", "Capacity curve", "预想出力曲线"},
	{reservoir + "spill_capacity", "Spill curve", "泄流能力曲线"},
	{reservoir + "loss.area", "Area curve", "面积曲线"},
}

// seriesColumns are the columns that seriesSheet may have.
var seriesColumns = []term{
	{reservoir + "plan", "Plan", "发电计划"},
	{reservoir + "inflow", "Inflow", "入库"},
	{reservoir + "inflow", "Inflow", "入库流量"},
	{reservoir + "inflow", "Inflow", "入库水量"},
	{reservoir + "max_storage", "Max storage", "最大库容"},
	{reservoir + "max_storage", "Max level", "最高水位"},
	{reservoir + "plant.capacity", "Capacity", "可用容量"},
	{reservoir + "plant.max_flow", "Max flow", "最大过机流量"},
	{reservoir + "loss.evaporation", "Evaporation", "蒸发"},
	{reservoir + "loss.volume", "Loss", "损失水量"},
	{reservoir + "release", "Release", "指定泄放"},
}

// otherColumns hold dates or remarks, not series.
var otherColumns = []term{
	{"", "Date", "日期"}, {"", "Year", "年"}, {"", "Year", "年份"}, {"", "Month", "月"}, {"", "Month", "月份"}, {"", "Day", "日"},
	{"", "Ten-day", "旬"}, {"", "Period", "时段"}, {"", "Time", "时间"}, {"", "No.", "序号"}, {"", "Total", "合计"},
	noteHeader, {"", "Notes", "备注"}, {"", "Remarks", "备注"},
}

// A setting is a row of caseSheet.
type setting struct {
	term
	note term
}

func row(path, en, zh, noteEN, noteZH string) setting {
	return setting{term{path, en, zh}, term{"", noteEN, noteZH}}
}

func settings() []setting {
	return []setting{
		row("name", "Title", "算例名称", "Heads the reports.", "用作报表标题。"),
		row("horizon.start", "Start", "起始日期", "The first day, such as 2027-01-01.", "调度期第一天，如 2027-01-01。"),
		row("horizon.step", "Step", "时段类型", "month, ten_day, week or day. The tables are resampled to fit.", "月、旬、周或日。各表数据会自动换算到该时段。"),
		row("horizon.periods", "Periods", "时段数", "How many periods to schedule.", "调度期的时段个数。"),
		row("units.volume", "Volume unit", "水量单位", "For reports, and for numbers with no unit of their own.", "用于报表及未注明单位的数值。"),
		row("units.energy", "Energy unit", "电量单位", "Likewise.", "同上。"),
		row("units.level", "Level unit", "水位单位", "Optional: m (default) or ft.", "可不填，默认 m。"),
		row("units.flow", "Flow unit", "流量单位", "Optional: m3/s (default) or cfs.", "可不填，默认 m³/s。"),
		row("units.power", "Power unit", "出力单位", "Optional: kW (default) or MW.", "可不填，默认 kW。"),
		row(reservoir+"name", "Reservoir", "水库名称", "Its name.", "必填。"),
		row(reservoir+"tailwater", "Tailwater", "尾水位", "A level; or leave it empty and add a sheet Tailwater curve.", "也可留空，另建“尾水位流量曲线”工作表。"),
		row(reservoir+"dead_storage", "Dead storage", "死库容", "Any storage may be a level: write m as its unit.", "各项库容均可填水位，单位写 m。"),
		row(reservoir+"initial_storage", "Initial storage", "起调库容", "On the first day.", "调度期初的库容或水位。"),
		row(reservoir+"max_storage", "Max storage", "最大库容", "Here if it is the same all year, or else as a column of Series.", "全年不变时填此处，否则填在“时段数据”表中。"),
		row(reservoir+"end_storage", "End storage", "期末库容", "Optional. Default: no lower than following the plan would leave it.", "可不填，默认不低于按计划运行的期末库容。"),
		row(reservoir+"loss.monthly_rate", "Monthly loss", "月损失率", "Optional: seepage and evaporation, as a share of storage.", "可不填。蒸发渗漏损失占库容的比例。"),
		row(reservoir+"spill_capacity", "Spill capacity", "泄流能力", "Optional. Default: no limit.", "可不填，默认不限。"),
		row(reservoir+"plant.capacity", "Capacity", "装机容量", "Here, or as a column of Series for maintenance.", "有检修安排时，可改在“时段数据”表中填“可用容量”列。"),
		row(reservoir+"plant.coefficient", "Coefficient", "出力系数", "kW per m3/s and m of head. Give this or the efficiency.", "与综合效率二者填一。"),
		row(reservoir+"plant.efficiency", "Efficiency", "综合效率", "Such as 0.87.", "如 0.87。"),
		row(reservoir+"plant.min_storage", "Min storage", "发电最低库容", "The turbines take no water from below this. Default: dead storage.", "低于此值机组不能取水，默认为死库容。"),
		row(reservoir+"plant.max_flow", "Max flow", "最大过机流量", "Optional: the most that the turbines pass.", "可不填，默认不限。"),
		row(reservoir+"plant.head_loss", "Head loss", "水头损失", "Optional: a length, or a share of the head with % as its unit.", "可不填。单位为 m，或写 % 表示占毛水头的比例。"),
		row(reservoir+"plant.head", "Head", "水头算法", "Optional: mean (default), start or mean_available.", "可不填：mean（默认）、start 或 mean_available。"),
		row("shortage", "Shortage", "缺水比较方式", "Optional: priority (default) or total.", "可不填：priority（按优先级，默认）或 total（按总量）。"),
	}
}

// steps are the values of the row Step.
var steps = []term{{"", "month", "月"}, {"", "ten_day", "旬"}, {"", "week", "周"}, {"", "day", "日"}}
