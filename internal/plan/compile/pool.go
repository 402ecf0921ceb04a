package compile

import (
	"cmp"
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/curve"
	"github.com/tailrace-hydro/tailrace/internal/field"
	"github.com/tailrace-hydro/tailrace/internal/i18n"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A pool is a reservoir's storage curve with its storages, all as volumes.
type pool struct {
	points                      curve.Points
	level                       *reservoir.Curve
	dead, initial, intake, goal float64
	observedStorage             float64 // in a re-plan
	maxStorage                  series
}

func (c *compiler) pool(place string, res *v1.Reservoir, fields checked) pool {
	if res.PoolLevelM != nil {
		c.checkRunOfRiver(place, res)
		return pool{level: curve.Constant(fields.numbers["pool_level"])}
	}
	before := c.bad.Len()
	if res.GetLevelStorage() == nil {
		c.bad.Add(place+".level_storage", msgNoStorageCurve)
	}
	p := pool{points: fields.points["level_storage"], level: fields.curves["level_storage"]}
	p.dead = c.storage(place+".dead_storage", res.GetDeadStorage(), p.points)
	p.initial = c.storage(place+".initial_storage", res.GetInitialStorage(), p.points)
	p.intake = p.dead
	if s := res.GetPlant().GetMinStorage(); s != nil {
		p.intake = c.storage(place+".plant.min_storage", s, p.points)
	}
	if s := res.GetEndStorage(); s != nil {
		p.goal = c.storage(place+".end_storage", s, p.points)
	}
	if c.Past > 0 && res.GetObserved() != nil {
		p.observedStorage = c.storage(place+".observed.storage", res.GetObserved().GetStorage(), p.points)
	}
	p.maxStorage = c.maxStorage(place, res, p.points)
	if c.bad.Len() == before && p.level != nil {
		c.checkOrder(place, res, p)
	}
	return p
}

// maxStorage gives the maximum as volumes, however it was stated.
func (c *compiler) maxStorage(place string, res *v1.Reservoir, points curve.Points) (limits series) {
	switch volumes, levels := res.GetMaxStorageM3(), res.GetMaxLevelM(); {
	case volumes != nil && levels != nil:
		c.bad.Add(place+".max_level_m", msgLevelBesideMaxStorage)
	case volumes != nil:
		limits = c.series(place+".max_storage_m3", volumes, field.NotNegative)
	case levels != nil:
		limits = c.series(place+".max_level_m", levels, field.AnySign)
		limits.each(func(v *float64, place func() string) { *v = c.storageAt(place, *v, points) })
	default:
		c.bad.Add(place+".max_storage_m3", msgMissing.With(field.Reservoir.Get("max_storage").Needed))
	}
	return limits
}

func (c *compiler) checkRunOfRiver(place string, res *v1.Reservoir) {
	storages := []*v1.Storage{
		res.GetDeadStorage(), res.GetInitialStorage(), res.GetEndStorage(), res.GetPlant().GetMinStorage(), res.GetObserved().GetStorage(),
	}
	hasStorage := cmp.Or(storages...) != nil || cmp.Or(res.GetMaxStorageM3(), res.GetMaxLevelM()) != nil
	if hasStorage || res.GetLevelStorage() != nil {
		c.bad.Add(place+".pool_level_m", msgRunOfRiverWithStorage)
	}
}

func (c *compiler) storage(place string, s *v1.Storage, points curve.Points) float64 {
	switch v := s.GetValue().(type) {
	case *v1.Storage_VolumeM3:
		return field.NotNegative.Check(&c.bad, place, v.VolumeM3)
	case *v1.Storage_LevelM:
		if fault := field.AnySign.Fault(v.LevelM); !fault.IsZero() {
			c.bad.Add(place, fault)
			return 0
		}
		return c.storageAt(func() string { return place }, v.LevelM, points)
	}
	c.bad.Add(place, msgNoStorage)
	return 0
}

func (c *compiler) storageAt(place func() string, level float64, points curve.Points) float64 {
	if len(points.X) == 0 {
		return 0 // the curve's own fault has been reported
	}
	storage, ok := points.StorageAt(level)
	if u := c.Units.Level; !ok {
		c.bad.Add(place(), msgLevelOffCurve.With(show(level, u), show(points.Y[0], u), show(points.Y[len(points.Y)-1], u)))
	}
	return storage
}

// checkOrder checks that dead ≤ intake ≤ every maximum, that the end goal lies in that
// range, and that the curve spans it and the start, which may lie outside.
func (c *compiler) checkOrder(place string, res *v1.Reservoir, p pool) {
	volume := func(v float64) string { return show(v, c.Units.Volume) }
	highest, lowest, lowestPlace := 0.0, math.Inf(1), ""
	p.maxStorage.each(func(v *float64, place func() string) {
		if highest = max(highest, *v); *v < lowest {
			lowest, lowestPlace = *v, place()
		}
	})
	if lowest < p.dead {
		c.bad.Add(lowestPlace, msgBelowDeadStorage.With(volume(lowest), volume(p.dead)))
		return
	}
	between := func(key string, v, top float64, topName i18n.Message) {
		if v < p.dead {
			c.bad.Add(place+key, msgBelowDeadStorage.With(volume(v), volume(p.dead)))
		} else if v > top {
			c.bad.Add(place+key, msgAboveMaximum.With(volume(v), topName, volume(top)))
		}
	}
	between(".plant.min_storage", p.intake, lowest, msgLowestMaximum)
	if res.GetEndStorage() != nil {
		last := math.Inf(1)
		for i := range p.maxStorage.rows {
			last = min(last, p.maxStorage.at(i, c.periods-1))
		}
		between(".end_storage", p.goal, last, msgLastMaximum)
	}
	span := i18n.FromTo.With(volume(slices.Min(p.points.X)), volume(slices.Max(p.points.X)))
	if !p.level.Covers(p.dead) || !p.level.Covers(highest) {
		c.bad.Add(place+".level_storage", msgCurveTooShort.With(span, volume(p.dead), volume(highest)))
		return
	}
	if !p.level.Covers(p.initial) {
		c.bad.Add(place+".initial_storage", msgStorageOffCurve.With(volume(p.initial), span))
	}
	if c.Past > 0 && res.GetObserved() != nil && !p.level.Covers(p.observedStorage) {
		c.bad.Add(place+".observed.storage", msgStorageOffCurve.With(volume(p.observedStorage), span))
	}
}
