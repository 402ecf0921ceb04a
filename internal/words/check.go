package words

// What "tailrace check" says of a case. The names of a reservoir's lines are indented.
var (
	CaseValid     = Message{"The case is valid.", "算例检查通过。"}
	CaseValidWith = Message{"The case is valid, with %s.", "算例检查通过，有%s。"}

	NoName        = Message{"(no name)", "（未命名）"}
	HorizonSpan   = Message{"%s, %s to %s (%s)", "%s，%s至%s（%s）"}
	ReplanLine    = Message{"Re-plan", "滚动修正"}
	ReplanAfter   = Message{"from %s, after %s", "自%s起，已过%s"}
	ScenariosLine = Message{"Scenarios", "情景"}
	ScenarioList  = Message{"%d: %s", "%d个：%s"}
	UnitsLine     = Message{"Units", "单位"}
	UnitList      = Message{"volume %s, energy %s, level %s, flow %s, power %s", "水量 %s，电量 %s，水位 %s，流量 %s，出力 %s"}

	TablesRead  = Message{"Tables", "表格"}
	TableFrom   = Message{"%s: from %s, %s", "%s: 取自 %s，%s"}
	NoHeader    = Message{"no header", "无表头"}
	UnderHeader = Message{`under "%s"`, "表头“%s”"}
	TableIn     = Message{"%s; in %s", "%s；单位 %s"}
	MoreTables  = Message{"and %d more", "另有%d项"}

	PoolLine       = Message{"  pool", "  库水位"}
	RunOfRiverAt   = Message{"%s, run-of-river", "%s，径流式"}
	DeadLine       = Message{"  dead", "  死库容"}
	ObservedLine   = Message{"  observed", "  实测库容"}
	InitialLine    = Message{"  initial", "  期初库容"}
	LowLimitLine   = Message{"  low limit", "  汛限库容"}
	MaximumLine    = Message{"  maximum", "  库容上限"}
	StorageAtLevel = Message{"%s, at %s", "%s，相应水位%s"}
	PlantLine      = Message{"  plant", "  电站"}
	PlantFigures   = Message{"%s, coefficient %s, gross head up to %s", "%s，出力系数%s，最大毛水头%s"}
	FlowsToLine    = Message{"  flows to", "  下游水库"}
	FlowsTaking    = Message{"%s, taking %s", "%s，流达时间%s"}

	TotalsFor    = Message{"Totals for", "统计时段"}
	DayToDay     = Message{"%s to %s", "%s至%s"}
	MeanInflow   = Message{"Mean inflow", "平均入库流量"}
	ExtremeYears = Message{"These are the driest and the wettest of %d years.", "以上是%d年中最枯和最丰的年份。"}
)

// A Noun is something that is counted. Its English plural ends in s.
type Noun struct{ one Message }

// The nouns.
var (
	NMonths        = Noun{Message{"%d month", "%d个月"}}
	NTenDays       = Noun{Message{"%d ten-day period", "%d旬"}}
	NWeeks         = Noun{Message{"%d week", "%d周"}}
	NDays          = Noun{Message{"%d day", "%d天"}}
	NListedPeriods = Noun{Message{"%d listed period", "%d个自定时段"}}
	NPeriods       = Noun{Message{"%d period", "%d个时段"}}
	NWarnings      = Noun{Message{"%d warning", "%d条注意事项"}}
)

// Count writes a number with its noun, as in "3 months".
func (l Lang) Count(n int, noun Noun) string {
	if l == English && n != 1 {
		return l.Say(noun.one, n) + "s"
	}
	return l.Say(noun.one, n)
}
