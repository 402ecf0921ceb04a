package casereader

import (
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/input/extract"
)

// A key is one key of a map in a case file. The reader accepts no others, and
// the JSON Schema is made from these tables.
type key struct {
	name string
	// form is the name of the value's definition in the schema; "[]" before it
	// makes a list.
	form string
	doc  string
}

var caseKeys = []key{
	{"version", "version", "The version of the file format: 1."},
	{"name", "text", "A title for reports."},
	{"horizon", "horizon", "The periods to schedule."},
	{"units", "units", "The units of bare numbers and of reports."},
	{"scenarios", "[]scenario", "The possible futures. Default: one, or each year of the by_year series."},
	{"shortage", "shortage", "Compare shortages by priority (default) or in total."},
	{"replan_from", "date", "Makes this a re-plan: the first day still to be scheduled."},
	{"reservoirs", "[]reservoir", "One reservoir or a cascade."},
}

var horizonKeys = []key{
	{"start", "date", "The first day."},
	{"step", "step", "The length of a period."},
	{"periods", "count", "The number of periods."},
	{"boundaries", "[]date", "In place of the others: each period's first day, then the day after the last."},
}

var unitsKeys = []key{
	{"volume", "text", "Such as 1e4 m3 or TAF. Default: m3."},
	{"energy", "text", "Such as 1e4 kWh or GWh. Default: kWh."},
	{"level", "text", "m (default) or ft."},
	{"flow", "text", "m3/s (default) or cfs."},
	{"power", "text", "Such as MW. Default: kW."},
}

var scenarioKeys = []key{
	{"name", "text", "Unique in the case."},
	{"weight", "share", "Relative likelihood in a robust plan. Give it for all scenarios or none."},
}

var reservoirKeys = []key{
	{"name", "text", "Unique in the case."},
	{"level_storage", "level_storage", "Pool level by storage."},
	{"pool_level", "quantity", "For a run-of-river plant, in place of the curve and all storages: the fixed level."},
	{"tailwater", "tailwater", "A level, or level by outflow."},
	{"dead_storage", "quantity", "Nothing is released from below this volume or level."},
	{"initial_storage", "quantity", "Volume or level at the horizon's start."},
	{"max_storage", "series", "The highest volume or level at each period's end."},
	{"end_storage", "quantity", "The least volume or level wanted at the horizon's end. Default: what F3 ends with."},
	{"loss", "loss", "Seepage and evaporation."},
	{"spill_capacity", "spill_capacity", "A flow, or flow by storage or level. Default: no limit."},
	{"plant", "plant", "The power plant, if there is one."},
	{"plan", "series", "The grid's generation plan, as energy or mean power."},
	{"inflow", "series", "Local inflow, as volumes or flows."},
	{"release", "series", "Water that must pass the turbines by, as volumes or flows."},
	{"demands", "[]demand", "The users below the dam."},
	{"downstream", "text", "The reservoir that the outflow enters."},
	{"travel_periods", "count", "Whole periods that the outflow takes to get there."},
	{"in_transit", "series", "Water on its way at the start: what arrives in each of the first travel_periods periods."},
	{"observed", "observed", "What happened before replan_from."},
}

var lossKeys = []key{
	{"monthly_rate", "share", "The share of storage lost per month."},
	{"evaporation", "series", "Depth, with its unit stated; negative for net rain."},
	{"area", "area", "Surface area by storage or level. Default: the storage curve's slope."},
	{"volume", "series", "Any other loss, as volumes or flows."},
}

var plantKeys = []key{
	{"capacity", "series", "Available capacity."},
	{"coefficient", "number", "kW per (m3/s × m), about 8.5, whatever the case's units."},
	{"efficiency", "share", "Overall efficiency, in place of coefficient."},
	{"min_storage", "quantity", "The turbines take no water from below this volume or level. Default: dead storage."},
	{"max_flow", "series", "The most the turbines pass. Default: no limit."},
	{"head_loss", "head_loss", "A length, a percentage of the gross head, or parts that add up."},
	{"capacity_head", "capacity_head", "The most output by net head."},
	{"head", "head", "Which pool level gives the head. Default: mean."},
	{"discharge", "discharge", "How turbine water is found from a target. Default: exact."},
}

var headLossKeys = []key{
	{"fixed", "quantity", "A length."},
	{"share", "share", "A share of the gross head."},
	{"quadratic", "number", "k in loss = k × turbine flow², in the case's units of level and flow."},
}

var demandKeys = []key{
	{"name", "text", "Unique in its reservoir."},
	{"amount", "series", "Water wanted, as volumes or flows."},
	{"priority", "count", "Rank, 1 first; equal ranks share in proportion. Default: list order."},
	{"instream", "boolean", "True if the water stays in the river and goes on downstream."},
}

var observedKeys = []key{
	{"storage", "quantity", "Volume or level on the replan_from day."},
	{"energy", "series", "Energy delivered in each past period."},
	{"sent", "series", "Water sent downstream in each past period. Needed with travel_periods."},
}

// tableKeys say where a table is and how to read it, for a series or for a curve.
func tableKeys(series bool) []key {
	var keys []key
	for _, o := range new(extract.Selector).Options() {
		if series || !o.Series {
			keys = append(keys, key{o.Key, "table_" + o.Key, strings.ToUpper(o.Help[:1]) + o.Help[1:] + "."})
		}
	}
	return keys
}

// seriesKeys go with tableKeys, whose start and step may also stand beside values.
var seriesKeys = []key{
	{"unit", "text", "The unit of bare numbers. Default: the table header's, then the case's."},
	{"values", "[]quantity", "One per period, or with start and step, one per step."},
	{"monthly", "[]quantity", "January to December, repeated every year."},
	{"by_scenario", "by_scenario", "A series for each scenario's name."},
	{"sum", "[]series", "Series to add up, such as tributaries."},
	{"year", "count", "Reads a long record as if the horizon started in this year."},
	{"by_year", "boolean", "Makes each year of a long record a scenario."},
}

var curveKeys = []key{
	{"interpolation", "interpolation", "How to read between points. Default: linear."},
}

var axisKeys = []key{
	{"unit", "text", "The unit of bare numbers. Default: the table header's, then the case's."},
	{"values", "[]quantity", "The points; beside a polynomial, the two ends of its range."},
	{"polynomial", "[]number", "c0, c1, … of c0 + c1 x + c2 x² + …, in this axis's unit and the other's."},
	{"column", "text", "A column of the curve's file, by header or letter."},
}
