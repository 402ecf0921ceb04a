package words

import "github.com/tailrace-hydro/tailrace/internal/i18n"

// The words of a schedule that is saved as a plan.
var (
	// A case knows these two as the headers of each row's first and last day.
	StartDate = i18n.Define("words.start_date", "Start date", "起始日期")
	EndDate   = i18n.Define("words.end_date", "End date", "结束日期")

	PlanOf = i18n.Define("words.plan_of", "%s plan", "%s 发电计划")
	Notes  = i18n.Define("words.notes", "Notes", "说明")

	PasteAsPlan = i18n.Define("words.paste_as_plan",
		"To use it as the plan, give each reservoir in the case its lines from these, in place of any plan that it has:",
		"如需用作发电计划，请把下列各行写入算例中相应的水库，并替换其原有的 plan：")
	GoalOfTheDraft = i18n.Define("words.goal_of_the_draft",
		"the draft's goal; with a plan the default is another",
		"编制本计划时的期末蓄水目标；有计划时的默认目标与此不同")
	KeepBesideCase = i18n.Define("words.keep_beside_case",
		"Keep this table beside the case file, as %s.",
		"请把本表放在算例文件旁，文件名为 %s。")
	CopyAsPlan = i18n.Define("words.copy_as_plan",
		"To use it in a case workbook, copy its figures to the Plan column of the Series sheet, and give that the same unit.",
		"如需用于算例工作簿，请把其中的数值复制到“时段数据”表的“发电计划”列，并使两者单位一致。")
	EnterGoal = i18n.Define("words.enter_goal",
		"On the Case sheet, set End storage to %s with the unit m3 (%s).",
		"请在“基本参数”表中把“期末库容”填为 %s，单位写 m3（%s）。")
	PlanIsMean = i18n.Define("words.plan_is_mean",
		"The figures are the mean energy that the robust plan delivers; a dry scenario may deliver less.",
		"表中数值为稳健方案的期望电量，枯水情景下的实发电量可能更少。")
	PlanHasPast = i18n.Define("words.plan_has_past",
		"The periods that are past hold the energy that was observed.",
		"已发生的时段填写的是实发电量。")
	NoPlantToPlan = i18n.Define("words.no_plant_to_plan",
		"the case has no plant, so there is no energy to save as a plan",
		"算例中没有电站，没有可保存为发电计划的电量")
	UnfinishedPlan = i18n.Define("words.unfinished_plan",
		"the search is unfinished, which a plan could not show; let it end, or give it a time limit",
		"寻优尚未完成，而发电计划表无法注明这一点；请等待寻优结束，或设定时间限制")
)
