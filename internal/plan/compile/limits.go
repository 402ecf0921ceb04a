package compile

import (
	"cmp"
	"slices"

	v1 "github.com/tailrace-hydro/tailrace/pkg/api/tailrace/v1"
)

// States reports whether a reservoir has a key for a kind of operating limit.
func States(res *v1.Reservoir, kind v1.OperatingLimit) bool {
	switch kind {
	case v1.OperatingLimit_OPERATING_LIMIT_MAX_OUTFLOW:
		return res.GetMaxOutflowM3S() != nil
	case v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_FALL:
		return res.GetMaxDailyFallM() != nil
	case v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_RISE:
		return res.GetMaxDailyRiseM() != nil
	case v1.OperatingLimit_OPERATING_LIMIT_MAX_CUT:
		return slices.ContainsFunc(res.GetDemands(), func(d *v1.Demand) bool { return d.MaxCut != nil })
	case v1.OperatingLimit_OPERATING_LIMIT_MIN_STORAGE:
		return cmp.Or(res.GetMinStorageM3(), res.GetMinLevelM()) != nil
	}
	return res.GetPlant().GetMinOutputKw() != nil
}

// noteLimits adds a reservoir's kinds of operating limit to the model's. They go by the keys
// and not by their values, so that a case narrowed to one scenario has the same objectives.
func (c *compiler) noteLimits(res *v1.Reservoir) {
	limits := &c.Model.Limits
	limits.Outflow = limits.Outflow || States(res, v1.OperatingLimit_OPERATING_LIMIT_MAX_OUTFLOW) ||
		States(res, v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_FALL) || States(res, v1.OperatingLimit_OPERATING_LIMIT_MAX_DAILY_RISE)
	limits.MinStorage = limits.MinStorage || States(res, v1.OperatingLimit_OPERATING_LIMIT_MIN_STORAGE)
	limits.MinEnergy = limits.MinEnergy || States(res, v1.OperatingLimit_OPERATING_LIMIT_MIN_OUTPUT)
}
