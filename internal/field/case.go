package field

import "github.com/tailrace-hydro/tailrace/internal/i18n"

const (
	// FileVersion is the newest version of the file format.
	FileVersion = 1
	// BaseScenario names the one scenario of a case that lists none.
	BaseScenario = "base"
)

// Case is the whole file.
var Case = &Object{
	Name: "case", Required: []string{"horizon", "reservoirs"},
	Fields: []*Field{
		{Key: "version", Form: Version, Doc: "The version of the file format: 1."},
		{
			Key: "name", Form: Text,
			Doc:   "A title for reports.",
			Label: i18n.Define("field.case.name", "Title", "算例名称"),
			Note:  i18n.Define("field.case.name.note", "Heads the reports.", "用作报表标题。"),
		},
		{Key: "horizon", Form: Map, Of: Horizon, Doc: "The periods to schedule."},
		{Key: "units", Form: Map, Of: Units, Doc: "The units of bare numbers and of reports."},
		{
			Key: "scenarios", Form: Maps, Of: Scenario,
			Doc: "The possible futures. Default: one, or each year of the by_year series.",
		},
		{
			Key: "shortage", Form: Choice, LastRow: true,
			Doc:   "Compare shortages by priority (default) or in total.",
			Label: i18n.Define("field.case.shortage", "Shortage", "缺水比较方式"),
			Note: i18n.Define("field.case.shortage.note",
				"Optional: priority (default) or total.",
				"可不填：priority（按优先级，默认）或 total（按总量）。"),
		},
		{Key: "replan_from", Form: Date, Doc: "Makes this a re-plan: the first day still to be scheduled."},
		{Key: "reservoirs", Form: Maps, Of: Reservoir, Doc: "One reservoir or a cascade."},
	},
}

// Horizon is the periods to schedule.
var Horizon = &Object{
	Name: "horizon",
	Fields: []*Field{
		{
			Key: "start", Form: Date,
			Doc:   "The first day.",
			Label: i18n.Define("field.horizon.start", "Start", "起始日期"),
			Note: i18n.Define("field.horizon.start.note",
				"The first day, such as 2027-01-01.",
				"调度期第一天，如 2027-01-01。"),
		},
		{
			Key: "step", Form: Choice,
			Doc:   "The length of a period.",
			Label: i18n.Define("field.horizon.step", "Step", "时段类型"),
			Note: i18n.Define("field.horizon.step.note",
				"month, ten_day, week or day. The tables are resampled to fit.",
				"月、旬、周或日。各表数据会自动换算到该时段。"),
		},
		{
			Key: "periods", Form: Count,
			Doc:   "The number of periods.",
			Label: i18n.Define("field.horizon.periods", "Periods", "时段数"),
			Note:  i18n.Define("field.horizon.periods.note", "How many periods to schedule.", "调度期的时段个数。"),
		},
		{Key: "boundaries", Form: Dates, Doc: "In place of the others: each period's first day, then the day after the last."},
	},
}

// Units is those of bare numbers and of reports.
var Units = &Object{
	Name: "units",
	Fields: []*Field{
		{
			Key: "volume", Form: Text,
			Doc:   "Such as 1e4 m3 or TAF. Default: m3.",
			Label: i18n.Define("field.units.volume", "Volume unit", "水量单位"),
			Note: i18n.Define("field.units.volume.note",
				"For reports, and for numbers with no unit of their own.",
				"用于报表及未注明单位的数值。"),
		},
		{
			Key: "energy", Form: Text,
			Doc:   "Such as 1e4 kWh or GWh. Default: kWh.",
			Label: i18n.Define("field.units.energy", "Energy unit", "电量单位"),
			Note:  i18n.Define("field.units.energy.note", "Likewise.", "同上。"),
		},
		{
			Key: "level", Form: Text,
			Doc:   "m (default) or ft.",
			Label: i18n.Define("field.units.level", "Level unit", "水位单位"),
			Note:  i18n.Define("field.units.level.note", "Optional: m (default) or ft.", "可不填，默认 m。"),
		},
		{
			Key: "flow", Form: Text,
			Doc:   "m3/s (default) or cfs.",
			Label: i18n.Define("field.units.flow", "Flow unit", "流量单位"),
			Note:  i18n.Define("field.units.flow.note", "Optional: m3/s (default) or cfs.", "可不填，默认 m³/s。"),
		},
		{
			Key: "power", Form: Text,
			Doc:   "Such as MW. Default: kW.",
			Label: i18n.Define("field.units.power", "Power unit", "出力单位"),
			Note:  i18n.Define("field.units.power.note", "Optional: kW (default) or MW.", "可不填，默认 kW。"),
		},
	},
}

// Scenario is one possible future.
var Scenario = &Object{
	Name: "scenario", Required: []string{"name"}, Shorthand: Text,
	Fields: []*Field{
		{Key: "name", Form: Text, Doc: "Unique in the case."},
		{
			Key: "weight", Form: Share,
			Doc:   "Relative likelihood in a robust plan. Give it for all scenarios or none.",
			Range: Range{Min: Smallest, Max: Largest, Want: i18n.Define("field.scenario.weight.range", "a weight above 0", "大于 0 的权重")},
		},
	},
}
