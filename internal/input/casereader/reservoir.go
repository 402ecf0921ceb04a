package casereader

import (
	"strings"

	"github.com/tailrace-hydro/tailrace/internal/calendar"
	"github.com/tailrace-hydro/tailrace/internal/input/document"
	"github.com/tailrace-hydro/tailrace/internal/input/resample"
	"github.com/tailrace-hydro/tailrace/internal/plan/compile"
	"github.com/tailrace-hydro/tailrace/internal/units"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// storages gives the storage below a pool level.
type storages func(level float64) (float64, error)

func (r *reader) reservoir(e *entry) *v1.Reservoir {
	if !r.object(e, reservoirKeys) {
		return &v1.Reservoir{}
	}
	curve := r.curve(e.get("level_storage"), levelStorageCurve, nil)
	levels := compile.Storages(curve)
	res := &v1.Reservoir{
		Name:           r.text(e.get("name")),
		LevelStorage:   curve,
		PoolLevelM:     optional(e.get("pool_level"), r.level),
		DeadStorage:    r.storage(e.get("dead_storage")),
		InitialStorage: r.storage(e.get("initial_storage")),
		EndStorage:     r.storage(e.get("end_storage")),
		Loss:           r.loss(e.get("loss"), levels),
		Plant:          r.plant(e.get("plant")),
		PlanKwh:        r.series(e.get("plan"), r.energy()),
		InflowM3:       r.series(e.get("inflow"), r.water()),
		ReleaseM3:      r.series(e.get("release"), r.water()),
		Demands:        each(r, e.get("demands"), msgWantDemands, r.demand),
		Downstream:     r.text(e.get("downstream")),
		TravelPeriods:  r.count(e.get("travel_periods")),
		Observed:       r.observed(e.get("observed")),
	}
	res.MaxStorageM3, res.MaxLevelM = r.maxStorage(e.get("max_storage"), levels)
	res.TailwaterM, res.TailwaterCurve = r.fixedOrCurve(e.get("tailwater"), tailwaterCurve, levels)
	res.SpillCapacityM3S, res.SpillCapacityCurve = r.fixedOrCurve(e.get("spill_capacity"), spillCurve, levels)
	res.InTransitM3 = r.inTransit(e.get("in_transit"), int(res.GetTravelPeriods()))
	return res
}

// maxStorage reads limits as levels if all are levels, and otherwise as volumes.
func (r *reader) maxStorage(e *entry, levels storages) (volume, level *v1.Series) {
	seen := map[units.Kind]bool{}
	m := meaning{measure: of(units.Volume, units.Level), rule: resample.Last, signed: true, periods: r.calendar}
	m.convert = func(q quantity) (quantity, error) {
		seen[q.kind] = true
		return q, nil
	}
	s := r.series(e, m)
	switch {
	case s == nil || !seen[units.Level]:
		return s, nil
	case !seen[units.Volume]:
		return nil, s
	}
	m.convert = func(q quantity) (quantity, error) { return asVolume(q, levels) }
	return r.series(e, m), nil
}

// asVolume turns a level into the storage below it, and leaves a volume as it is.
func asVolume(q quantity, levels storages) (quantity, error) {
	if q.kind != units.Level {
		return q, nil
	}
	volume, err := levels(q.value)
	return quantity{value: volume, kind: units.Volume}, err
}

func (r *reader) loss(e *entry, levels storages) *v1.Loss {
	if !r.object(e, lossKeys) {
		return nil
	}
	depth := meaning{measure: of(units.Level), rule: resample.Sum, signed: true, periods: r.calendar}
	depth.unitNeeded, depth.accrues = true, true
	return &v1.Loss{
		MonthlyRate:  r.share(e.get("monthly_rate")),
		EvaporationM: r.series(e.get("evaporation"), depth),
		AreaStorage:  r.curve(e.get("area"), areaCurve, levels),
		VolumeM3:     r.series(e.get("volume"), r.water()),
	}
}

func (r *reader) plant(e *entry) *v1.Plant {
	if !r.object(e, plantKeys) {
		return nil
	}
	return &v1.Plant{
		CapacityKw:   r.series(e.get("capacity"), r.limits(units.Power)),
		Coefficient:  optional(e.get("coefficient"), r.number),
		Efficiency:   optional(e.get("efficiency"), r.share),
		MinStorage:   r.storage(e.get("min_storage")),
		MaxFlowM3S:   r.series(e.get("max_flow"), r.limits(units.Flow)),
		HeadLoss:     r.headLoss(e.get("head_loss")),
		CapacityHead: r.curve(e.get("capacity_head"), capacityCurve, nil),
		Head:         enum[v1.Head](r, e.get("head")),
		Discharge:    enum[v1.Discharge](r, e.get("discharge")),
	}
}

func (r *reader) headLoss(e *entry) *v1.HeadLoss {
	switch {
	case e.is(document.Text) && strings.ContainsAny(e.Text, "%％"):
		return &v1.HeadLoss{Share: r.share(e)}
	case e.is(document.Text):
		return &v1.HeadLoss{FixedM: r.level(e)}
	case !r.object(e, headLossKeys):
		return nil
	}
	return &v1.HeadLoss{
		FixedM:    r.level(e.get("fixed")),
		Share:     r.share(e.get("share")),
		Quadratic: r.number(e.get("quadratic")) * r.units.Level.SI / (r.units.Flow.SI * r.units.Flow.SI),
	}
}

func (r *reader) demand(e *entry) *v1.Demand {
	if !r.object(e, demandKeys) {
		return &v1.Demand{}
	}
	d := &v1.Demand{
		Name:     r.text(e.get("name")),
		AmountM3: r.series(e.get("amount"), r.water()),
		Priority: r.count(e.get("priority")),
		Instream: r.boolean(e.get("instream")),
	}
	if rank := e.get("priority"); rank != nil && d.GetPriority() == 0 && !r.failed[rank.Node] {
		r.fail(rank, msgPriorityZero) // the API would take 0 for none
	}
	return d
}

func (r *reader) inTransit(e *entry, travel int) []float64 {
	if e == nil || r.calendar == nil {
		return nil
	}
	if travel < 1 || travel > r.calendar.Periods() {
		r.fail(e, msgTransitNeedsTravel.With(r.calendar.Periods()))
		return nil
	}
	return r.firstPeriods(e, r.water(), travel)
}

func (r *reader) observed(e *entry) *v1.Observed {
	if !r.object(e, observedKeys) {
		return nil
	}
	o := &v1.Observed{Storage: r.storage(e.get("storage"))}
	// Without a valid replan_from there are no past periods, and Validate says so.
	if day, err := calendar.ParseDate(r.replanFrom); err == nil && r.calendar != nil {
		if past, ok := r.calendar.Index(day); ok && past > 0 {
			o.EnergyKwh = r.firstPeriods(e.get("energy"), r.energy(), past)
			o.SentM3 = r.firstPeriods(e.get("sent"), r.water(), past)
		}
	}
	return o
}
