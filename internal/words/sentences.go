package words

import (
	"strings"
	"unicode"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// Sentences of a verdict.
var (
	Unfinished = Message{
		"UNFINISHED: the search was stopped early. This is the best plan so far, and a better one may exist.",
		"未完成：寻优提前中止。本结果为目前找到的最好方案，可能还有更优方案。",
	}
	SupplyMet   = Message{"Supply is met in full.", "供水全部满足。"}
	NoDemands   = Message{"There are no water demands to meet.", "没有供水任务。"}
	SupplyShort = Message{"Supply is short by %s.", "供水不足，共缺水%s。"}
	UserShort   = Message{"%s is short by %s in %s.", "%s缺水%s（%s）。"}
	SchemeShort = Message{"%s would leave %s short by %s in %s.", "若按%s运行，%s将缺水%s（%s）。"}
	ManyPeriods = Message{"%d periods within %s", "%[2]s期间的%[1]d个时段"}
	Overfilled  = Message{"The pool goes over its maximum storage, by up to %s.", "水库超蓄，最多超出%s。"}
	Spilled     = Message{"%s is spilled.", "弃水%s。"}
	BelowGoalBy = Message{"End storage is %s below its goal.", "期末蓄水量比目标少%s。"}

	EnergyIs     = Message{"Energy is %s: %s.", "发电量%s：%s。"}
	MeanEnergyIs = Message{"Mean energy is %s: %s.", "期望发电量%s：%s。"}
	MoreThan     = Message{"%s more than %s", "比%[2]s多%[1]s"}
	LessThan     = Message{"%s less than %s", "比%[2]s少%[1]s"}
	SameAs       = Message{"the same as %s", "与%s持平"}
	ThePlan      = Message{"the plan", "计划"}

	DeviationIs      = Message{"Deviation from the plan is %s.", "计划偏差%s。"}
	DeviationAgainst = Message{"Deviation from the plan is %s, against %s under F3.", "计划偏差%s，F3为%s。"}
	F3Short          = Message{"F3 leaves users short by %s.", "F3缺水%s。"}
	F3Overfills      = Message{"F3 overfills the pool by %s, summed over periods.", "F3各时段累计超蓄%s。"}
	F3BelowGoal      = Message{"F3 ends %s below the end-storage goal.", "F3期末蓄水量比目标少%s。"}
	F3ShortOfHigher  = Message{"F3 leaves users of higher priority shorter.", "F3下优先级较高的用水户缺水更多。"}
	GoalFromF3       = Message{"Where the case gives no end storage, the goal is what F3 ends with.", "算例未给定期末蓄水目标时，以F3的期末蓄水量为目标。"}
	PlansDiffer      = Message{
		"The plan differs by scenario, and its mean is shown. F2 and F3 follow each scenario's own, as no single schedule can, so they may fare better.",
		"各情景的发电计划不同，表中为其加权平均值。F2、F3按各情景自身的计划运行，而稳健方案只有一组目标电量，因此F2、F3的指标可能更好。",
	}
	NothingToSearch = Message{"With no plant there are no targets to search: users are served for as long as there is water.", "没有电站，无需寻优：有水即按需供水。"}
	PlanKept        = Message{"The plan is kept in every period.", "各时段均按计划发电。"}
	MoreFindings    = Message{"Smaller ones not listed here: %d. The revised plan has them all.", "另有%d项较小的变化，详见调整后发电计划。"}

	MetInAll       = Message{"Supply is met in full in all %s scenarios.", "全部%s个情景的供水均满足。"}
	ShortInSome    = Message{"Supply is short in %s of %s scenarios.", "%[2]s个情景中有%[1]s个缺水。"}
	UserAtRisk     = Message{"%s is most at risk in %s, with a %s chance of shortage.", "%s在%s缺水风险最大，概率为%s。"}
	RobustShortage = Message{"Shortage is %s.", "缺水量%s。"}
	CutShort       = Message{"The time limit stopped the search in %s of them; a longer one may do better.", "其中%s个情景的寻优因时间限制而停止；延长时间可能得到更优方案。"}
	AlwaysMet      = Message{"Every target is delivered in every scenario.", "各时段目标电量在所有情景下均可完成。"}
	LeastLikely    = Message{"The target least likely to be delivered is that of %s, with a chance of %s.", "%s的目标电量最难完成，完成概率为%s。"}
	JudgedByMean   = Message{"Totals are weighted means over all scenarios.", "各项合计值为全部情景的加权平均值。"}
	JudgedByWorst  = Message{
		"Shortage, deviation, overfill and missing end storage are each the mean over its worst %s of the scenarios (CVaR); energy and spill are means over all.",
		"缺水量、计划偏差、超蓄和期末欠蓄各取其最不利的%s情景的平均值（CVaR）；发电量和弃水为全部情景的平均值。",
	}

	TooManyScenarios = Message{
		"With this many scenarios only totals are shown. Choose one with --scenario, or write all periods with --out FILE.xlsx.",
		"情景较多，仅列出合计值。可用 --scenario 指定一个情景，或用 --out 文件名.xlsx 导出全部时段。",
	}
	DeviationMeans = Message{
		"Deviation is the sum over all periods of ((delivered - plan) / plan)²; 0 means that the plan is kept.",
		"计划偏差为各时段((发电量-计划)/计划)²之和，0表示完全按计划发电。",
	}
	WaterFiguresMean = Message{
		"Water use is the share of the outflow that drove the turbines or served a user. Water rate is turbine water per kWh.",
		"水量利用率为出库水量中用于发电或供水的比例；耗水率为每千瓦时电量的发电用水。",
	}
	UserFiguresMean = Message{
		"Reliability is the share of periods met in full. Resilience is the share of short periods that a full one follows. Vulnerability is the mean share missing when short.",
		"供水保证率为足额供水时段的比例；恢复性为缺水后下一时段即恢复的比例；脆弱性为缺水时段的平均缺水率。",
	}
	PercentilesMean = Message{
		"P5 is the value that 5%% of the scenarios, by weight, do not exceed; P50 is the median.",
		"P5表示按权重计有5%%的情景不超过该值；P50为中位数。",
	}
	TargetsMean = Message{
		"Each scenario runs the same targets, and generates more where users need more water. Target met is the chance that at least the target is delivered.",
		"各情景执行同一组目标电量，供水需要时再增发。完成概率为实发电量不低于目标电量的概率。",
	}
	BenefitMeans = Message{
		"Head benefit is the energy that F4 gains over F3 through a higher head; volume benefit is what it gains through more turbine water.",
		"水头效益为F4较F3因水头变化而增发的电量；水量效益为因发电用水变化而增发的电量。",
	}
	NotAProof = Message{
		"Dynamic programming on a storage grid reached a deviation of %s; that is a check, not a proof.",
		"动态规划（库容离散网格）得到的计划偏差为%s；这是校核，不是最优性证明。",
	}
	NotAProofShort = Message{
		"Dynamic programming on a storage grid reached a deviation of %s with a shortage of %s; that is a check, not a proof.",
		"动态规划（库容离散网格）得到的计划偏差为%s，缺水%s；这是校核，不是最优性证明。",
	}
	MethodAndSeed = Message{"method %s, seed %d", "寻优方法%s，随机种子%d"}
	Searching     = Message{"deviation %s, %s evaluations", "计划偏差%s，已评价%s次"}
	Written       = Message{"Wrote %s", "已写入 %s"}
)

// Stopped says why a search ended.
func (l Lang) Stopped(s *v1.Search) string {
	count := Fixed(float64(s.GetEvaluations()), 0)
	switch s.GetStopReason() {
	case v1.StopReason_STOP_REASON_CONVERGED:
		return l.Say(Message{"The search converged after %s evaluations.", "寻优已收敛，共评价%s次。"}, count)
	case v1.StopReason_STOP_REASON_ITERATIONS:
		return l.Say(Message{"The search ran all its iterations, with %s evaluations.", "寻优已完成全部迭代，共评价%s次。"}, count)
	case v1.StopReason_STOP_REASON_TIME_LIMIT:
		return l.Say(Message{
			"The search stopped at its time limit after %s evaluations; a longer one may do better.",
			"寻优达到时间限制而停止，共评价%s次；延长时间可能得到更优方案。",
		}, count)
	case v1.StopReason_STOP_REASON_INTERRUPTED:
		return l.Say(Message{"The search was interrupted after %s evaluations.", "寻优被中断，已评价%s次。"}, count)
	default:
		return l.Say(Message{"The search ended after %s evaluations.", "寻优结束，共评价%s次。"}, count)
	}
}

// Scheme gives a scheme's code ("F3"), its name with the code ("F3 combined"),
// and a sentence that says what it does.
func (l Lang) Scheme(s v1.Scheme) (code, name, meaning string) {
	var called, does Message
	switch s {
	case v1.Scheme_SCHEME_F1_SUPPLY_ONLY:
		code, called = "F1", Message{"supply-only", "以水定电"}
		does = Message{"F1 generates only with the water that users need.", "F1只用供水水量发电。"}
	case v1.Scheme_SCHEME_F2_PLAN_ONLY:
		code, called = "F2", Message{"plan-only", "以电定水"}
		does = Message{"F2 follows the plan, whatever users need.", "F2只按发电计划放水。"}
	case v1.Scheme_SCHEME_F3_COMBINED:
		code, called = "F3", Message{"combined", "水电结合"}
		does = Message{"F3 follows the plan, and raises it where users need more.", "F3按计划发电，供水不足时增发。"}
	case v1.Scheme_SCHEME_F4_OPTIMIZED:
		code, called = "F4", Message{"optimized", "优化调度"}
		does = Message{"F4 looks ahead: supply first, then the least deviation.", "F4统筹整个调度期：先保供水，再使计划偏差最小。"}
	default:
		return s.String(), s.String(), ""
	}
	return code, code + " " + l.Say(called), l.Say(does)
}

// List joins texts with a separator, such as Comma.
func (l Lang) List(separator Message, texts ...string) string {
	return strings.Join(texts, l.Say(separator))
}

// Paragraph joins sentences, and skips empty ones.
func (l Lang) Paragraph(sentences ...string) string {
	var text string
	for _, s := range sentences {
		text = strings.TrimSpace(l.Say(Message{"%s %s", "%s%s"}, text, s))
	}
	return text
}

// Plain makes a user's text safe to show on one line: white space becomes a
// blank, and characters that steer a terminal or reverse the text become "�".
func Plain(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r >= ' ' && r <= '~': // spares most text the look-ups below
			return r
		case r == '\t' || r == '\n' || r == '\r' || unicode.In(r, unicode.Zl, unicode.Zp):
			return ' '
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		default:
			return r
		}
	}, text)
}
