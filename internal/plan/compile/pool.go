package compile

import (
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A pool is a reservoir's storage curve with its storages, all as volumes.
type pool struct {
	points                            points
	level                             *reservoir.Curve
	dead, initial, intake, goal, then float64 // then: the observed storage of a re-plan
	limits                            series
}

func (c *compiler) pool(place string, res *v1.Reservoir) pool {
	if res.PoolLevelM != nil {
		return c.runOfRiver(place, res)
	}
	before := c.bad.Len()
	if res.GetLevelStorage() == nil {
		c.bad.Add(place+".level_storage", msgNoStorageCurve)
	}
	p := pool{points: c.curve(place+".level_storage", res.GetLevelStorage(), storageCurve)}
	p.level = p.points.curve()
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
		p.then = c.storage(place+".observed.storage", res.GetObserved().GetStorage(), p.points)
	}
	if levels := res.GetMaxLevelM(); levels == nil {
		p.limits = c.required(place+".max_storage_m3", res.GetMaxStorageM3(), msgWantMaxStorage)
	} else if res.GetMaxStorageM3() != nil {
		c.bad.Add(place+".max_level_m", msgLevelBesideMaxStorage)
	} else {
		p.limits = c.series(place+".max_level_m", levels, anySign)
		p.limits.each(func(v *float64, place func() string) { *v = c.storageAt(place, *v, p.points) })
	}
	if c.bad.Len() == before {
		c.checkOrder(place, res, p)
	}
	return p
}

func (c *compiler) runOfRiver(place string, res *v1.Reservoir) pool {
	if res.GetLevelStorage() != nil || res.GetDeadStorage() != nil || res.GetInitialStorage() != nil ||
		res.GetMaxStorageM3() != nil || res.GetMaxLevelM() != nil || res.GetEndStorage() != nil ||
		res.GetPlant().GetMinStorage() != nil || res.GetObserved().GetStorage() != nil {
		c.bad.Add(place+".pool_level_m", msgRunOfRiverWithStorage)
	}
	return pool{level: constant(c.number(place+".pool_level_m", res.GetPoolLevelM(), anySign))}
}

func (c *compiler) storage(place string, s *v1.Storage, curve points) float64 {
	switch v := s.GetValue().(type) {
	case *v1.Storage_VolumeM3:
		return c.number(place, v.VolumeM3, notNegative)
	case *v1.Storage_LevelM:
		if before := c.bad.Len(); c.number(place, v.LevelM, anySign) == 0 && c.bad.Len() > before {
			return 0
		}
		return c.storageAt(func() string { return place }, v.LevelM, curve)
	}
	c.bad.Add(place, msgNoStorage)
	return 0
}

func (c *compiler) storageAt(place func() string, level float64, curve points) float64 {
	if len(curve.x) == 0 {
		return 0 // the curve's own fault has been reported
	}
	storage, ok := curve.storageAt(level)
	if u := c.Units.Level; !ok {
		c.bad.Add(place(), msgLevelOffCurve.With(show(level, u), show(curve.y[0], u), show(curve.y[len(curve.y)-1], u)))
	}
	return storage
}

// checkOrder checks that dead ≤ intake ≤ every maximum, that the other storages
// lie in that range, and that the curve spans it.
func (c *compiler) checkOrder(place string, res *v1.Reservoir, p pool) {
	volume := func(v float64) string { return show(v, c.Units.Volume) }
	highest, lowest, lowestPlace := 0.0, math.Inf(1), ""
	p.limits.each(func(v *float64, place func() string) {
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
	between(".initial_storage", p.initial, highest, msgHighestMaximum)
	between(".plant.min_storage", p.intake, lowest, msgLowestMaximum)
	if res.GetEndStorage() != nil {
		last := math.Inf(1)
		for i := range p.limits.rows {
			last = min(last, p.limits.at(i, c.periods-1))
		}
		between(".end_storage", p.goal, last, msgLastMaximum)
	}
	span := i18n.FromTo.With(volume(slices.Min(p.points.x)), volume(slices.Max(p.points.x)))
	if !p.level.Covers(p.dead) || !p.level.Covers(highest) {
		c.bad.Add(place+".level_storage", msgCurveTooShort.With(span, volume(p.dead), volume(highest)))
	} else if c.Past > 0 && res.GetObserved() != nil && !p.level.Covers(p.then) {
		c.bad.Add(place+".observed.storage", msgStorageOffCurve.With(volume(p.then), span))
	}
}
