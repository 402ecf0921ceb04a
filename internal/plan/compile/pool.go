package compile

import (
	"math"
	"slices"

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
		c.bad.Addf(place+".level_storage", "is missing; give the storage curve, or a pool level for a run-of-river plant")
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
		p.limits = c.required(place+".max_storage_m3", res.GetMaxStorageM3(), "the maximum storage, as volumes or levels")
	} else if res.GetMaxStorageM3() != nil {
		c.bad.Addf(place+".max_level_m", "stands beside a maximum storage; give one of the two")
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
		c.bad.Addf(place+".pool_level_m", "makes this a run-of-river plant, which has no storage; remove it, or the storage curve and every storage")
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
	c.bad.Addf(place, "is missing; give a volume or a level")
	return 0
}

func (c *compiler) storageAt(place func() string, level float64, curve points) float64 {
	if len(curve.x) == 0 {
		return 0 // the curve's own fault has been reported
	}
	storage, ok := curve.storageAt(level)
	if u := c.Units.Level; !ok {
		c.bad.Addf(place(), "the level %s is outside the storage curve, %s to %s; check it, or extend the curve",
			show(level, u), show(curve.y[0], u), show(curve.y[len(curve.y)-1], u))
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
		c.bad.Addf(lowestPlace, "%s is below the dead storage, %s; check both and their units", volume(lowest), volume(p.dead))
		return
	}
	between := func(key string, v, top float64, topName string) {
		if v < p.dead {
			c.bad.Addf(place+key, "%s is below the dead storage, %s; check both and their units", volume(v), volume(p.dead))
		} else if v > top {
			c.bad.Addf(place+key, "%s is above %s, %s; check both and their units", volume(v), topName, volume(top))
		}
	}
	between(".initial_storage", p.initial, highest, "the highest maximum storage")
	between(".plant.min_storage", p.intake, lowest, "the lowest maximum storage")
	if res.GetEndStorage() != nil {
		last := math.Inf(1)
		for i := range p.limits.rows {
			last = min(last, p.limits.at(i, c.periods-1))
		}
		between(".end_storage", p.goal, last, "the last period's maximum storage")
	}
	span := volume(slices.Min(p.points.x)) + " to " + volume(slices.Max(p.points.x))
	if !p.level.Covers(p.dead) || !p.level.Covers(highest) {
		c.bad.Addf(place+".level_storage", "runs from %s, but must span dead to maximum storage, %s to %s; extend it, or check the units",
			span, volume(p.dead), volume(highest))
	} else if c.Past > 0 && res.GetObserved() != nil && !p.level.Covers(p.then) {
		c.bad.Addf(place+".observed.storage", "%s is outside the storage curve, %s; check it, or extend the curve", volume(p.then), span)
	}
}
