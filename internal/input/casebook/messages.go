package casebook

import "github.com/tailrace-hydro/tailrace/internal/i18n"

var (
	msgNotACaseWorkbook = i18n.Define("casebook.not_a_case_workbook",
		"has no sheet %q or %q, so it is not a case; "+
			"'tailrace init DIR --xlsx' writes one to fill in, and a case file can read tables from this workbook",
		"没有工作表 %q 或 %q，不是算例工作簿；可用 'tailrace init DIR --xlsx' 生成模板后填写，也可在算例文件中引用本工作簿的表格")
	msgUnknownSheet = i18n.Define("casebook.unknown_sheet",
		"is not a sheet of a case; %s (a sheet whose name starts with Notes or 说明 is passed over)",
		"不是算例的工作表；%s（名称以 Notes 或“说明”开头的工作表不会被读取）")
	msgNoSettingHeaders = i18n.Define("casebook.no_setting_headers",
		"has no row of headers; put Setting, Value and Unit (or 项目, 数值 and 单位) above the settings",
		"缺少表头行；请在各项设置上方填写“项目”“数值”“单位”（或 Setting、Value、Unit）")
	msgUnknownSetting = i18n.Define("casebook.unknown_setting",
		"unknown setting %.40q; %s",
		"无法识别项目 %.40q；%s")
	msgNumbersWithoutHeader = i18n.Define("casebook.numbers_without_header",
		`has numbers below it but no header of its own; write one such as "Inflow: dry (m3/s)", or move them to a sheet named Notes`,
		"此列有数据但没有表头；请填写表头，如“入库: 枯水年（m³/s）”，或把数据移到名为“说明”的工作表")
	msgUnknownColumn = i18n.Define("casebook.unknown_column",
		"unknown column %.40q; %s",
		"无法识别列 %.40q；%s")
	msgSettingAsColumn = i18n.Define("casebook.setting_as_column",
		"that setting takes one value, on the sheet %s; a column may be %s",
		"该项目只能在“%s”表中填一个值；可用的列有 %s")
	msgEmptyColumn = i18n.Define("casebook.empty_column",
		"the column %.40q is empty; fill it in, or delete it with its header (with no Plan column, optimize drafts a plan)",
		"列 %.40q 没有数据；请填写，或连同表头删去（没有“发电计划”列时，optimize 会编制计划）")
	msgLeastFlowIsAUser = i18n.Define("casebook.least_flow_is_a_user",
		"a least flow down the river is a user: give it a column on the sheet %s",
		"最小下泄流量按用水户处理：请在“%s”表中为它添加一列")
	msgLevelAsStorage = i18n.Define("casebook.level_as_storage",
		"write the level in the row %s, with m as its unit",
		"请把该水位填在“%s”一行，单位写 m")
	msgNoUserHeaders = i18n.Define("casebook.no_user_headers",
		"has no row of headers; put User (or 用水户) above the users' names, and the name of a setting above each other column",
		"缺少表头行；请在用水户名称上方填写“用水户”（或 User），其余各列上方填写项目名称")
	msgUnknownUser = i18n.Define("casebook.unknown_user",
		"the user %.40q has no column on the sheet %s, which has: %s; write the same name on both",
		"用水户 %.40q 在“%s”表中没有对应的列（现有：%s）；请在两处填写相同的名称")
	msgPercentUnclear = i18n.Define("casebook.percent_unclear",
		"holds %g under a header in %%, and so may be %g %% or %g %%; take the %% out of the header, and write each share as 0.3 or 30 %%",
		"表头单位为 %%，而单元格的值为 %g，可能是 %g%%，也可能是 %g%%；请删去表头中的 %%，并把各比例写成 0.3 或 30%%")
	msgUsersNote = i18n.Define("casebook.users_note",
		"Optional. From is river (default) or pool; only a user on the pool has an Intake. Shares are 0.3 or 30 %%; "+
			"Instream and Same water are yes or no.",
		"可不填。取水位置为“坝下”（默认）或“库内”，库内取水才有取水口高程。比例写成 0.3 或 30%%；河道内用水、一水多用填“是”或“否”。")
	msgSeriesNote = i18n.Define("casebook.series_note",
		"Each header is a name, then a scenario after a colon if needed, then the unit. "+
			"Rows may be months, ten-day periods or dates. Delete the Plan column to have a plan drafted.",
		"表头依次为名称、冒号后的情景名（可省略）和单位。各行可按月、按旬或按日期填写。删去“发电计划”列即可编制计划。")
	msgDemandsNote = i18n.Define("casebook.demands_note",
		"One column for each user; the leftmost is served first. For a scenario's own amounts write irrigation: dry (1e4 m3).",
		"每个用水户一列，靠左的优先供水。分情景时表头写作“灌溉: 枯水年（万m³）”。")
	msgCurveNote = i18n.Define("casebook.curve_note",
		"The curve must reach from dead storage to the maximum.",
		"曲线须覆盖死库容至最大库容。")
)
