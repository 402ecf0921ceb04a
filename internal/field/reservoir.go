package field

import (
	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/input/resample"
	"github.com/tailrace-hydro/tailrace/internal/units"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// MaxTravelDays bounds the travel time between two reservoirs.
const MaxTravelDays = 1000

// overPeriod turns a limit by the day into one on a whole period.
func overPeriod(p *reservoir.Period, daily float64) *float64 {
	return new(daily * (p.Seconds / calendar.DaySeconds))
}

// Reservoir is a dam with its users.
var Reservoir = &Object{
	Name: "reservoir", Required: []string{"name"},
	Fields: []*Field{
		{
			Key: "name", Form: Text,
			Doc:   "Unique in the case.",
			Label: i18n.Define("field.reservoir.name", "Reservoir", "水库名称"),
			Note:  i18n.Define("field.reservoir.name.note", "Its name.", "必填。"),
		},
		{Key: "level_storage", Form: Curve, Shape: StorageCurve, Doc: "Pool level by storage."},
		{
			Key: "pool_level", API: "pool_level_m", Form: Quantity, Measure: length, Range: AnySign,
			Doc: "For a run-of-river plant, in place of the curve and all storages: the fixed level.",
		},
		{
			Key: "tailwater", API: "tailwater_m", OtherAPI: "tailwater_curve", Form: FixedOrCurve, Shape: tailwaterCurve,
			Doc:   "A level, or level by outflow.",
			Label: i18n.Define("field.reservoir.tailwater", "Tailwater", "尾水位"),
			Note: i18n.Define("field.reservoir.tailwater.note",
				"A level; or leave it empty and add a sheet Tailwater curve.",
				"也可留空，另建“尾水位流量曲线”工作表。"),
		},
		{
			Key: "tailwater_series", API: "tailwater_series_m", Form: Series, Measure: rates(units.Level), Range: AnySign,
			Doc: "The tailwater level in each period. Beside tailwater, the higher holds.",
			Headers: []i18n.Message{
				i18n.Define("field.reservoir.tailwater_series", "Tailwater", "尾水位"),
				i18n.Define("field.reservoir.tailwater_series.as_level", "Tailwater level", "下游水位"),
			},
			Store: func(p *reservoir.Period, m float64) { p.Tailwater = &m },
		},
		{Key: "backwater", Form: Boolean, Doc: "True if the pool of downstream raises the tailwater to its own level."},
		{
			Key: "dead_storage", Form: Storage,
			Doc:   "Nothing is released from below this volume or level.",
			Label: i18n.Define("field.reservoir.dead_storage", "Dead storage", "死库容"),
			Note: i18n.Define("field.reservoir.dead_storage.note",
				"Any storage may be a level: write m as its unit.",
				"各项库容均可填水位，单位写 m。"),
		},
		{
			Key: "initial_storage", Form: Storage,
			Doc:   "Volume or level at the horizon's start.",
			Label: i18n.Define("field.reservoir.initial_storage", "Initial storage", "起调库容"),
			Note:  i18n.Define("field.reservoir.initial_storage.note", "On the first day.", "调度期初的库容或水位。"),
		},
		{
			Key: "max_storage", API: "max_storage_m3", OtherAPI: "max_level_m", Form: StorageSeries,
			Doc:   "The highest volume or level at each period's end.",
			Label: i18n.Define("field.reservoir.max_storage", "Max storage", "最大库容"),
			Note: i18n.Define("field.reservoir.max_storage.note",
				"Here if it is the same all year, or else as a column of Series.",
				"全年不变时填此处，否则填在“时段数据”表中。"),
			Measure: storages,
			Needed: i18n.Define("field.reservoir.max_storage.needed",
				"the maximum storage, as volumes or levels",
				"库容上限（汛限水位或正常蓄水位），用库容或水位均可"),
			Headers: []i18n.Message{
				i18n.Define("field.reservoir.max_storage.as_volume", "Max storage", "最大库容"),
				i18n.Define("field.reservoir.max_storage.as_level", "Max level", "最高水位"),
			},
			Store: func(p *reservoir.Period, m3 float64) { p.MaxStorage = m3 },
		},
		{
			Key: "max_storage_strict", Form: Boolean, LastRow: true,
			Doc:   "True if each period's maximum holds from its first day. Default: only at its end, with a warning.",
			Label: i18n.Define("field.reservoir.max_storage_strict", "Strict max storage", "上限自时段初生效"),
			Note: i18n.Define("field.reservoir.max_storage_strict.note",
				"yes: a flood limit holds from its first day, so the period before ends within it. no: only at each period's end.",
				"是：汛限水位自首日起生效，上一时段末即须降到位。否：只约束时段末。"),
		},
		{
			Key: "min_storage", API: "min_storage_m3", OtherAPI: "min_level_m", Form: StorageSeries, Measure: storages, LastRow: true,
			Doc:   "The lowest volume or level wanted at each period's end. The turbines' intake is plant.min_storage.",
			Label: i18n.Define("field.reservoir.min_storage", "Min pool storage", "最小库容"),
			Note: i18n.Define("field.reservoir.min_storage.note",
				"Optional: the least to hold at each period's end, for refill or boats. By season, a column of Series.",
				"可不填。各时段末应保有的库容或水位（蓄水目标、通航等）；分期不同时填在“时段数据”表中。"),
			Headers: []i18n.Message{
				i18n.Define("field.reservoir.min_storage.as_volume", "Min pool storage", "最小库容"),
				i18n.Define("field.reservoir.min_storage.as_level", "Min level", "最低水位"),
			},
			Store: func(p *reservoir.Period, m3 float64) { p.MinStorage = m3 },
		},
		{
			Key: "max_daily_fall", API: "max_daily_fall_m", Form: Series, Measure: dailyChanges, LastRow: true,
			Doc:   "The most that the level may fall in a day, as a mean over each period. Default: no limit.",
			Label: i18n.Define("field.reservoir.max_daily_fall", "Max daily fall", "水位最大日降幅"),
			Note: i18n.Define("field.reservoir.max_daily_fall.note",
				"Optional: the most that the level may fall in a day, such as 0.5 m.",
				"可不填。库水位每日的最大降幅，如 0.5 m。"),
			Store: func(p *reservoir.Period, m float64) { p.MaxFall = overPeriod(p, m) },
		},
		{
			Key: "max_daily_rise", API: "max_daily_rise_m", Form: Series, Measure: dailyChanges, LastRow: true,
			Doc:   "The most that the level may rise in a day, likewise.",
			Label: i18n.Define("field.reservoir.max_daily_rise", "Max daily rise", "水位最大日涨幅"),
			Note: i18n.Define("field.reservoir.max_daily_rise.note",
				"Optional: the most that it may rise in a day.",
				"可不填。库水位每日的最大涨幅。"),
			Store: func(p *reservoir.Period, m float64) { p.MaxRise = overPeriod(p, m) },
		},
		{
			Key: "end_storage", Form: Storage,
			Doc:   "The least volume or level wanted at the horizon's end. Default: what F3 ends with or, with no plan, initial_storage.",
			Label: i18n.Define("field.reservoir.end_storage", "End storage", "期末库容"),
			Note: i18n.Define("field.reservoir.end_storage.note",
				"Optional. Default: no lower than following the plan would leave it or, with no plan, than the start.",
				"可不填，默认不低于按计划运行的期末库容；没有发电计划时，不低于起调库容。"),
		},
		{Key: "loss", Form: Map, Of: Loss, Doc: "Seepage and evaporation."},
		{
			Key: "spill_capacity", API: "spill_capacity_m3s", OtherAPI: "spill_capacity_curve", Form: FixedOrCurve, Shape: spillCurve,
			Doc:   "A flow, or flow by storage or level. Default: no limit.",
			Label: i18n.Define("field.reservoir.spill_capacity", "Spill capacity", "泄流能力"),
			Note:  i18n.Define("field.reservoir.spill_capacity.note", "Optional. Default: no limit.", "可不填，默认不限。"),
		},
		{
			Key: "max_outflow", API: "max_outflow_m3s", Form: Series, Measure: outflows, LastRow: true,
			Doc:   "The most that may go down the river, all outlets together: flows, or volumes with their unit. Default: no limit.",
			Label: i18n.Define("field.reservoir.max_outflow", "Max outflow", "最大下泄流量"),
			Note: i18n.Define("field.reservoir.max_outflow.note",
				"Optional: the most that may go down the river, by turbines, bypass and spill together.",
				"可不填。下游河道的允许泄量，含发电、旁通放水和弃水。"),
			Store: func(p *reservoir.Period, m3s float64) { p.MaxOutflow = new(m3s * p.Seconds) },
		},
		{Key: "plant", Form: Map, Of: Plant, Doc: "The power plant, if there is one."},
		{
			Key: "plan", API: "plan_kwh", Form: Series, Measure: energy,
			Doc:   "The grid's generation plan, as energy or mean power. Without one, optimize drafts it.",
			Label: i18n.Define("field.reservoir.plan", "Plan", "发电计划"),
			Store: func(p *reservoir.Period, kWh float64) { p.Plan = kWh },
		},
		{
			Key: "plan_floor", Form: Share, LastRow: true,
			Doc:   "The least that a departure from the plan is divided by, as a share of the plan's mean power. Default: no floor.",
			Label: i18n.Define("field.reservoir.plan_floor", "Plan floor", "偏差基数下限"),
			Note: i18n.Define("field.reservoir.plan_floor.note",
				"Optional: a share of the mean plan. A smaller plan weighs in the deviation as one of this size.",
				"可不填。占平均计划出力的比例；计划低于此值的时段，按此值计算相对偏差。"),
			Range: Range{Min: 0, Max: 1, Want: i18n.Define("field.reservoir.plan_floor.range",
				"a share of the mean plan from 0 to 1, such as 0.5 for 50 %%",
				"占平均计划出力的比例，介于 0 和 1 之间，如 0.5 表示 50 %%")},
		},
		{
			Key: "price", Form: Series, Measure: rates(units.Price), Range: AnySign, LastRow: true,
			Doc:   "The worth of a unit of energy, for the objective energy. Give it for all plants or none. Default: 1.",
			Label: i18n.Define("field.reservoir.price", "Price", "电价"),
			Note: i18n.Define("field.reservoir.price.note",
				"Optional: the worth of a unit of energy, for drafting a plan. By period, a column of Series.",
				"可不填，用于编制发电计划；分时段电价填在“时段数据”表中。"),
			Store: func(p *reservoir.Period, price float64) { p.Price = price },
		},
		{
			Key: "inflow", API: "inflow_m3", Form: Series, Measure: water, Range: AnySign,
			Doc: "Local inflow, as volumes or flows. It may be negative.",
			Needed: i18n.Define("field.reservoir.inflow.needed",
				"the local inflow, which may be 0",
				"入库（区间）来水，可以为 0"),
			Headers: []i18n.Message{
				i18n.Define("field.reservoir.inflow", "Inflow", "入库"),
				i18n.Define("field.reservoir.inflow.as_flow", "Inflow", "入库流量"),
				i18n.Define("field.reservoir.inflow.as_volume", "Inflow", "入库水量"),
			},
			Store: func(p *reservoir.Period, m3 float64) { p.Inflow = m3 },
		},
		{
			Key: "release", API: "release_m3", Form: Series, Measure: water,
			Doc:   "Water that must pass the turbines by, as volumes or flows.",
			Label: i18n.Define("field.reservoir.release", "Release", "指定泄放"),
			Store: func(p *reservoir.Period, m3 float64) { p.Release = m3 },
		},
		{Key: "demands", Form: Maps, Of: Demand, Doc: "The users, below the dam or on the pool."},
		{Key: "downstream", Form: Text, Doc: "The reservoir that the outflow enters."},
		{Key: "travel_periods", Form: Count, Doc: "Whole periods that the outflow takes to get there."},
		{
			Key: "travel_days", Form: Days,
			Doc: "Days that the outflow takes to get there, fractions too, in place of travel_periods.",
			Range: Range{Min: 0, Max: MaxTravelDays, Want: i18n.Define("field.reservoir.travel_days.range",
				"0 to 1000 days, such as 1.5",
				"0 至 1000 的天数，如 1.5")},
		},
		{
			Key: "travel_loss", Form: Share,
			Doc: "The share of the water sent downstream that is lost on the way.",
			Range: Range{Min: 0, Max: 0.99, Want: i18n.Define("field.reservoir.travel_loss.range",
				"a share from 0 to 0.99, such as 0.05 for 5 %%",
				"介于 0 和 0.99 之间的比例，如 0.05 表示 5 %%")},
		},
		{
			Key: "in_transit", API: "in_transit_m3", OtherAPI: "in_transit_m3s", Form: InTransit, Measure: water,
			Doc: "Water on its way at the start: one flow, or what arrives in each period that begins before the travel time has passed.",
		},
		{Key: "observed", Form: Map, Of: Observed, Doc: "What happened before replan_from."},
	},
}

// Loss is water that leaves the pool unused.
var Loss = &Object{
	Name: "loss",
	Fields: []*Field{
		{
			Key: "monthly_rate", Form: Share,
			Doc:   "The share of storage lost per month.",
			Label: i18n.Define("field.loss.monthly_rate", "Monthly loss", "月损失率"),
			Note: i18n.Define("field.loss.monthly_rate.note",
				"Optional: seepage and evaporation, as a share of storage.",
				"可不填。蒸发渗漏损失占库容的比例。"),
			Range: Range{Min: 0, Max: 1, Want: i18n.Define("field.loss.monthly_rate.range",
				"a share from 0 to 1, such as 0.008 for 0.8 %%",
				"介于 0 和 1 之间的比例，如 0.008 表示 0.8 %%")},
		},
		{
			Key: "evaporation", API: "evaporation_m", Form: Series, Range: AnySign,
			Doc:     "Depth, with its unit stated; negative for net rain.",
			Measure: Measure{Kinds: []units.Kind{units.Level}, UnitNeeded: true, Resampling: resample.Sum, Accrues: true},
			Label:   i18n.Define("field.loss.evaporation", "Evaporation", "蒸发"),
			Store:   func(p *reservoir.Period, m float64) { p.Evaporation = m },
		},
		{
			Key: "area", API: "area_storage", Form: Curve, Shape: areaCurve,
			Doc: "Surface area by storage or level. Default: the storage curve's slope.",
		},
		{
			Key: "volume", API: "volume_m3", Form: Series, Measure: water,
			Doc:   "Any other loss, as volumes or flows.",
			Label: i18n.Define("field.loss.volume", "Loss", "损失水量"),
			Store: func(p *reservoir.Period, m3 float64) { p.LossVolume = m3 },
		},
	},
}

// Demand is one water user.
var Demand = &Object{
	Name: "demand", Required: []string{"name", "amount"},
	Fields: []*Field{
		{Key: "name", Form: Text, Doc: "Unique in its reservoir."},
		{
			Key: "amount", API: "amount_m3", Form: Series, Measure: water,
			Doc:    "Water wanted, as volumes or flows.",
			Needed: i18n.Define("field.demand.amount.needed", "the water that this user wants", "该用水户的需水量"),
		},
		{
			Key: "priority", Form: Count,
			Doc:   "Rank, 1 first; equal ranks share in proportion. Default: list order.",
			Label: i18n.Define("field.demand.priority", "Priority", "优先级"),
		},
		{
			Key: "instream", Form: Boolean,
			Doc:   "True if the water stays in the river and goes on downstream.",
			Label: i18n.Define("field.demand.instream", "Instream", "河道内用水"),
		},
		{
			Key: "same_water", Form: Boolean,
			Doc:   "True on each of the instream demands that the same water meets; false to add this one to the others.",
			Label: i18n.Define("field.demand.same_water", "Same water", "一水多用"),
		},
		{
			Key: "from", API: "source", Form: Choice,
			Doc:   "Where the water is taken: the river below the dam (default), or the pool.",
			Label: i18n.Define("field.demand.from", "From", "取水位置"),
		},
		{
			Key: "intake", Form: Storage,
			Doc:   "With from: pool, the volume or level below which the user gets nothing. Default: dead storage.",
			Label: i18n.Define("field.demand.intake", "Intake", "取水口高程"),
			Limit: &Limit{
				reservoir.UserIntakeLimit, v1.Reason_REASON_USER_INTAKE_REACHED,
				i18n.Define("reason.user_intake_reached", "the pool is held at a user's intake", "库水位须保持在库内用水户的取水口以上"),
			},
		},
		{
			Key: "max_cut", Form: Share,
			Doc:   "The deepest cut allowed in a period, as a share of the amount. Default: no limit.",
			Label: i18n.Define("field.demand.max_cut", "Max cut", "最大破坏深度"),
			Range: Range{Min: 0, Max: 1, Want: i18n.Define("field.demand.max_cut.range",
				"a share of the amount from 0 to 1, such as 0.3 for 30 %%",
				"占需水量的比例，介于 0 和 1 之间，如 0.3 表示 30 %%")},
		},
		{
			Key: "return_share", Form: Share,
			Doc:   "The share of the supply that returns to the river, below all of this reservoir's users.",
			Label: i18n.Define("field.demand.return_share", "Return share", "回归系数"),
			Range: Range{Min: 0, Max: 1, Want: i18n.Define("field.demand.return_share.range",
				"a share of the supply from 0 to 1, such as 0.2 for 20 %%",
				"占供水量的比例，介于 0 和 1 之间，如 0.2 表示 20 %%")},
		},
	},
}

// Observed is what happened before a re-plan.
var Observed = &Object{
	Name: "observed",
	Fields: []*Field{
		{Key: "storage", Form: Storage, Doc: "Volume or level on the replan_from day."},
		{Key: "energy", API: "energy_kwh", Form: FirstPeriods, Measure: energy, Doc: "Energy delivered in each past period."},
		{
			Key: "sent", API: "sent_m3", Form: FirstPeriods, Measure: water,
			Doc: "Water sent downstream in each past period. Needed with a travel time.",
		},
	},
}
