package schedule

import (
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// A period is one period of one reservoir, begun and waiting for its decisions.
type period struct {
	reservoir.Stage
	r, t       int
	res        *reservoir.Reservoir
	inputs     *reservoir.Period
	aim        reservoir.Aim
	conditions reservoir.Conditions
}

// walk runs the first scenario, and asks for the decisions of each period when it begins.
// Water decisions are dropped unless the rule is Scheduled.
func walk(m *reservoir.Model, rule reservoir.Rule, decide func(*period) (target float64, w reservoir.Water)) Plan {
	decisions, order := make([]float64, m.Decisions(rule)), m.Order()
	pools := make([]walkedPool, len(order))
	for r := range pools {
		pools[r] = newWalkedPool(m, r)
	}
	for _, pool := range pools {
		if down := pool.res.Downstream; down >= 0 {
			pools[down].receive(reservoir.Route{Shares: pool.res.InTransit}, 1)
		}
	}
	p := period{aim: m.Aim}
	for p.t = range m.Periods() {
		for _, p.r = range order {
			pool := &pools[p.r]
			p.res, p.inputs = pool.res, &m.Scenarios[0].Periods[p.r][p.t]
			p.conditions = reservoir.Conditions{
				Storage: pool.storage, Inflow: p.inputs.Inflow + pool.arriving[p.t], Withdrawals: p.inputs.Demands,
			}
			down := p.res.Downstream
			if p.res.Plant != nil && p.res.Plant.Backwater {
				p.conditions.LevelBelow = pools[down].res.Level.At(pools[down].storage)
			}
			p.BeginIn(p.res, p.inputs, rule, p.conditions)
			target, water := decide(&p)
			if p.res.Plant != nil {
				decisions[pool.targets+p.t] = target
			}
			if rule == reservoir.Scheduled {
				pool.record(decisions[p.t:], water, p.conditions.Withdrawals)
				p.Schedule(water)
			}
			o := p.Run(target)
			if pool.storage = o.End; down >= 0 {
				pools[down].receive(p.res.Route(p.t), float64(p.Allocate(o.Outflow, pool.shortage)*(1-p.res.TravelLoss)))
			}
		}
	}
	return traced(m, rule, decisions)
}

// A walkedPool is the state of one reservoir in a walk.
type walkedPool struct {
	res                *reservoir.Reservoir
	storage            float64
	arriving, shortage []float64 // by period, and by demand
	poolUsers          []int
	// These tell where its decisions start in a candidate.
	targets, supplies, passes, withdrawals int
}

func newWalkedPool(m *reservoir.Model, r int) walkedPool {
	res := &m.Reservoirs[r]
	pool := walkedPool{
		res: res, storage: res.Initial, arriving: make([]float64, m.Periods()), shortage: make([]float64, len(res.Demands)),
		poolUsers: res.PoolUsers(), targets: m.Offset(r), withdrawals: m.WithdrawalIndex(r),
	}
	pool.supplies, pool.passes = m.WaterIndex(r)
	return pool
}

func (pool *walkedPool) receive(route reservoir.Route, volume float64) {
	for k, share := range route.Shares {
		if t := route.First + k; t < len(pool.arriving) {
			pool.arriving[t] += float64(share * volume)
		}
	}
}

// record writes water decisions into a candidate that has been sliced to start at their period.
func (pool *walkedPool) record(decisions []float64, w reservoir.Water, withdrawals []float64) {
	decisions[pool.supplies], decisions[pool.passes] = w.Supply, w.Pass
	for k, user := range pool.poolUsers {
		decisions[pool.withdrawals+k*len(pool.arriving)] = withdrawals[user]
	}
}
