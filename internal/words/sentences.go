package words

import "github.com/tailrace-hydro/tailrace/internal/i18n"

// Sentences of a verdict.
var (
	Unfinished = i18n.Define("words.unfinished",
		"UNFINISHED: the search was stopped early. This is the best plan so far, and a better one may exist.",
		"未完成：寻优提前中止。本结果为目前找到的最好方案，可能还有更优方案。")
	SupplyMet   = i18n.Define("words.supply_met", "Supply is met in full.", "供水全部满足。")
	NoDemands   = i18n.Define("words.no_demands", "There are no water demands to meet.", "没有供水任务。")
	SupplyShort = i18n.Define("words.supply_short", "Supply is short by %s.", "供水不足，共缺水%s。")
	UserShort   = i18n.Define("words.user_short", "%s is short by %s in %s.", "%s缺水%s（%s）。")
	SchemeShort = i18n.Define("words.scheme_short",
		"%s would leave %s short by %s in %s.",
		"若按%s运行，%s将缺水%s（%s）。")
	ManyPeriods = i18n.Define("words.many_periods", "%d periods within %s", "%[2]s期间的%[1]d个时段")
	Overfilled  = i18n.Define("words.overfilled",
		"The pool goes over its maximum storage, by up to %s.",
		"水库超蓄，最多超出%s。")
	ReleaseCutBy   = i18n.Define("words.release_cut_by", "The fixed release is cut by %s.", "固定下泄水量欠放%s。")
	ReleaseCutAt   = i18n.Define("words.release_cut_at", "The fixed release of %s is cut by %s in %s.", "%s的固定下泄水量欠放%s（%s）。")
	StillInTransit = i18n.Define("words.still_in_transit",
		"At the end, %s from %s is still in transit downstream.",
		"调度期末，%[2]s下泄的水量中尚有%[1]s在途。")
	LostOnTheWay = i18n.Define("words.lost_on_the_way", "%s from %s is lost on the way downstream.", "%[2]s下泄的水量沿程损失%[1]s。")
	Spilled      = i18n.Define("words.spilled", "%s is spilled.", "弃水%s。")
	BelowGoalBy  = i18n.Define("words.below_goal_by", "End storage is %s below its goal.", "期末蓄水量比目标少%s。")

	// FigureIs takes a name and an amount, and FigureAgainst also what that is more or less than.
	FigureIs        = i18n.Define("words.figure_is", "%s is %s.", "%s%s。")
	FigureAgainst   = i18n.Define("words.figure_against", "%s is %s: %s.", "%s%s：%s。")
	FigureRanges    = i18n.Define("words.figure_ranges", "%s is %s to %s, by scenario.", "各情景的%s为%s至%s。")
	MeanTotalEnergy = i18n.Define("words.mean_total_energy", "Mean energy", "期望发电量")
	MeanWorth       = i18n.Define("words.mean_worth", "Mean worth", "期望发电效益")
	MeanLeastOutput = i18n.Define("words.mean_least_output", "Mean least output", "最小时段出力期望值")
	MoreThan        = i18n.Define("words.more_than", "%s more than %s", "比%[2]s多%[1]s")
	LessThan        = i18n.Define("words.less_than", "%s less than %s", "比%[2]s少%[1]s")
	GivesOnly       = i18n.Define("words.gives_only", "%s gives only %s", "%s仅为%s")
	SameAs          = i18n.Define("words.same_as", "the same as %s", "与%s持平")
	ThePlan         = i18n.Define("words.the_plan", "the plan", "计划")

	DeviationIs      = i18n.Define("words.deviation_is", "Deviation from the plan is %s.", "计划偏差%s。")
	DeviationAgainst = i18n.Define("words.deviation_against",
		"Deviation from the plan is %s, against %s under F3.",
		"计划偏差%s，F3为%s。")

	// These take the code of a scheme that a schedule is measured against, and all but the last an amount.
	BaselineOverfills = i18n.Define("words.baseline_overfills",
		"%s overfills the pool by %s, summed over periods.",
		"%s各时段累计超蓄%s。")
	BaselineBreaksFlowLimits = i18n.Define("words.baseline_breaks_flow_limits",
		"%s breaks the limits on outflow and level change by %s.",
		"%s的下泄流量或水位变幅累计越限%s。")
	BaselineCutsRelease = i18n.Define("words.baseline_cuts_release", "%s cuts the fixed release by %s.", "%s的固定下泄水量欠放%s。")
	BaselineShort       = i18n.Define("words.baseline_short", "%s leaves users short by %s.", "%s缺水%s。")
	BaselineCutsTooDeep = i18n.Define("words.baseline_cuts_too_deep",
		"%s cuts users by %s more than their maximum cut.",
		"%s超出允许破坏深度的缺水量为%s。")
	BaselineBelowMinStorage = i18n.Define("words.baseline_below_min_storage",
		"%s is %s below the minimum storage, summed over periods.",
		"%s各时段累计低于库容下限%s。")
	BaselineBelowMinOutput = i18n.Define("words.baseline_below_min_output",
		"%s is %s short of the minimum output.",
		"%s低于出力下限的电量为%s。")
	BaselineBelowGoal     = i18n.Define("words.baseline_below_goal", "%s ends %s below the end-storage goal.", "%s期末蓄水量比目标少%s。")
	BaselineShortOfHigher = i18n.Define("words.baseline_short_of_higher",
		"%s leaves users of higher priority shorter.",
		"%s下优先级较高的用水户缺水更多。")

	GoalFromStart = i18n.Define("words.goal_from_start",
		"Where the case gives no end storage, the goal is the initial storage, or the last maximum if that is lower.",
		"算例未给定期末蓄水目标时，以起调库容为目标，但不高于末时段的库容上限。")
	GoalFromF3 = i18n.Define("words.goal_from_f3",
		"Where the case gives no end storage, the goal is what F3 ends with.",
		"算例未给定期末蓄水目标时，以F3的期末蓄水量为目标。")
	PlansDiffer = i18n.Define("words.plans_differ",
		"The plan differs by scenario, and its mean is shown. "+
			"F2 and F3 follow each scenario's own, as no single schedule can, so they may fare better.",
		"各情景的发电计划不同，表中为其加权平均值。"+
			"F2、F3按各情景自身的计划运行，而稳健方案只有一组目标电量，因此F2、F3的指标可能更好。")
	NothingToSearch = i18n.Define("words.nothing_to_search",
		"With no plant there are no targets to search, and this schedule has no water decisions: "+
			"users are served for as long as there is water.",
		"没有电站，无需对目标电量寻优；本方案也不含水量决策：有水即按需供水。")
	OnlyWaterToDecide = i18n.Define("words.only_water_to_decide",
		"With no plant there are no targets to search, only water decisions.",
		"没有电站，无需对目标电量寻优，只需确定水量决策。")
	PlanKept     = i18n.Define("words.plan_kept", "The plan is kept in every period.", "各时段均按计划发电。")
	MoreFindings = i18n.Define("words.more_findings",
		"Smaller ones not listed here: %d. The tables below have them all.",
		"另有%d项较小的条目，详见下文各表。")

	MetInAll    = i18n.Define("words.met_in_all", "Supply is met in full in all %s scenarios.", "全部%s个情景的供水均满足。")
	ShortInSome = i18n.Define("words.short_in_some",
		"Supply is short in %s of %s scenarios.",
		"%[2]s个情景中有%[1]s个缺水。")
	ReleaseCutInSome = i18n.Define("words.release_cut_in_some",
		"The fixed release is cut in %s of %s scenarios, by up to %s.",
		"%[2]s个情景中有%[1]s个的固定下泄水量欠放，最多欠放%[3]s。")
	InTransitUpTo = i18n.Define("words.in_transit_up_to",
		"At the end, up to %s from %s is still in transit downstream.",
		"调度期末，%[2]s下泄的水量中最多尚有%[1]s在途。")
	LostUpTo        = i18n.Define("words.lost_up_to", "Up to %s from %s is lost on the way downstream.", "%[2]s下泄的水量沿程最多损失%[1]s。")
	InSomeScenarios = i18n.Define("words.in_some_scenarios", "In %s of the %s scenarios: %s", "%[2]s个情景中的%[1]s个：%[3]s")
	UserAtRisk      = i18n.Define("words.user_at_risk",
		"%s is most at risk in %s, with a %s chance of shortage.",
		"%s在%s缺水风险最大，概率为%s。")
	RobustShortage = i18n.Define("words.robust_shortage", "Shortage is %s.", "缺水量%s。")
	AlwaysMet      = i18n.Define("words.always_met",
		"Every target is delivered in every scenario.",
		"各时段目标电量在所有情景下均可完成。")
	LeastLikely = i18n.Define("words.least_likely",
		"The target least likely to be delivered is that of %s, with a chance of %s.",
		"%s的目标电量最难完成，完成概率为%s。")
	JudgedByMean = i18n.Define("words.judged_by_mean",
		"Totals are weighted means over all scenarios.",
		"各项合计值为全部情景的加权平均值。")
	JudgedByWorst = i18n.Define("words.judged_by_worst",
		"Shortage, deviation, overfill, release cut, any breach and missing end storage are each the mean over its worst %s "+
			"of the scenarios (CVaR); energy and spill are means over all.",
		"缺水量、计划偏差、超蓄、固定下泄欠放、越限量和期末欠蓄各取其最不利的%s情景的平均值（CVaR）；发电量和弃水为全部情景的平均值。")

	DraftJudgedByWorst = i18n.Define("words.draft_judged_by_worst",
		"Each objective was judged by the mean over its worst %s of the scenarios (CVaR), as shortage and breaches are shown; "+
			"energy, worth, least output and spill are shown as means over all.",
		"各项目标均按其最不利的%s情景的平均值（CVaR）评价，缺水量和越限量即按此列出；发电量、发电效益、最小时段出力和弃水为全部情景的平均值。")

	TooManyScenarios = i18n.Define("words.too_many_scenarios",
		"With this many scenarios only totals are shown. Choose one with --scenario, or write all periods with --out FILE.xlsx.",
		"情景较多，仅列出合计值。可用 --scenario 指定一个情景，或用 --out 文件名.xlsx 导出全部时段。")
	DeviationMeans = i18n.Define("words.deviation_means",
		"Deviation is the sum over all periods of ((delivered - plan) / plan)²; 0 means that the plan is kept.",
		"计划偏差为各时段((发电量-计划)/计划)²之和，0表示完全按计划发电。")
	WorthMeans = i18n.Define("words.worth_means",
		"Worth is the sum of price × energy, with energy in %s.",
		"发电效益为各时段电价×发电量之和，发电量以%s计。")
	LeastOutputMeans = i18n.Define("words.least_output_means",
		"Least output is the lowest mean output of all plants together in any period with capacity.",
		"最小时段出力为各电站合计的时段平均出力的最小值，不计无可用容量的时段。")
	DeepestCutMeans = i18n.Define("words.deepest_cut_means",
		"Deepest cut is the largest share missing in any period.",
		"最大破坏深度为各时段缺水率的最大值。")
	WithdrawalMeans = i18n.Define("words.withdrawal_means",
		"Scheduled withdrawal is the most that a user may take from the pool; it is no part of the outflow.",
		"安排取水量为用水户从库内取水的上限，不计入出库水量。")
	WaterFiguresMean = i18n.Define("words.water_figures_mean",
		"Water use is the share of the outflow that drove the turbines, served a user or was passed on for the reservoir below. "+
			"Water rate is turbine water per kWh.",
		"水量利用率为出库水量中用于发电、供水或向下游水库补水的比例；耗水率为每千瓦时电量的发电用水。")
	UserFiguresMean = i18n.Define("words.user_figures_mean",
		"Reliability is the share of periods met in full. Resilience is the share of short periods that a full one follows. "+
			"Vulnerability is the mean share missing when short.",
		"供水保证率为足额供水时段的比例；恢复性为缺水后下一时段即恢复的比例；脆弱性为缺水时段的平均缺水率。")
	PercentilesMean = i18n.Define("words.percentiles_mean",
		"P5 is the value that 5%% of the scenarios, by weight, do not exceed; P50 is the median.",
		"P5表示按权重计有5%%的情景不超过该值；P50为中位数。")
	TargetsMean = i18n.Define("words.targets_mean",
		"Each scenario runs the same targets, and generates more where users need more water. "+
			"Target met is the chance that at least the target is delivered.",
		"各情景执行同一组目标电量，供水需要时再增发。完成概率为实发电量不低于目标电量的概率。")
	ScheduledTargetsMean = i18n.Define("words.scheduled_targets_mean",
		"Each scenario runs the same targets and water decisions, and generates more where those need more water. "+
			"Target met is the chance that at least the target is delivered.",
		"各情景执行同一组目标电量和水量决策，水量决策需要时再增发。完成概率为实发电量不低于目标电量的概率。")
	OutflowMeans = i18n.Define("words.outflow_means",
		"Outflow is all that goes down the river: turbine water, bypass and spill.",
		"出库水量为发电用水、旁通放水与弃水之和。")
	WaterDecisionsMean = i18n.Define("words.water_decisions_mean",
		"Scheduled supply is how much of the local demand the outflow must carry; users get it by priority. "+
			"Pass downstream is let out on top of that, and they may not take it. Both are met as far as there is water.",
		"安排供水量为出库水量须保证的本库供水量，按优先级分配；加泄水量是在此之外下泄的水量，本库用水户不得取用。两者均以有水可放为限。")
	BenefitMeans = i18n.Define("words.benefit_means",
		"Head benefit is the energy that F4 gains over F3 through a higher head; "+
			"volume benefit is what it gains through more turbine water.",
		"水头效益为F4较F3因水头变化而增发的电量；水量效益为因发电用水变化而增发的电量。")
	NotAProof = i18n.Define("words.not_a_proof",
		"Dynamic programming on a storage grid reached %s; that is a check, not a proof.",
		"动态规划（库容离散网格）得到%s；这是校核，不是最优性证明。")
	NotAProofShort = i18n.Define("words.not_a_proof_short",
		"Dynamic programming on a storage grid reached %s, at a shortage of %s; that is a check, not a proof.",
		"动态规划（库容离散网格）得到%s（缺水%s）；这是校核，不是最优性证明。")
	MethodAndSeed  = i18n.Define("words.method_and_seed", "method %s, seed %d", "寻优方法%s，随机种子%d")
	ObjectiveNamed = i18n.Define("words.objective_named", "objective %s", "优化目标%s")
	Searching      = i18n.Define("words.searching", "%s, %s evaluations", "%s，已评价%s次")
	Written        = i18n.Define("words.written", "Wrote %s", "已写入 %s")
)
