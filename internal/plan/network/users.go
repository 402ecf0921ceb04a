package network

import (
	"cmp"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/plan/lp"
	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// claims are the parts of some users' amounts that share their water in proportion, and so need
// only one variable: the protected shares, or the rests, of users who are alike.
type claims struct {
	kind
	// parts gives the size of each user's claim, and size their sum.
	parts []part
	size  float64
	lack  lp.Var
	// aboveIntake is the end storage above that of users on the pool, where it can come near.
	aboveIntake lp.Var
}

type part struct {
	user int
	size float64
}

// A kind is what users who are alike have in common.
type kind struct {
	reservoir.Demand
	isProtected bool
	// alone tells apart the users who are met by the same water.
	alone int
}

func kindOf(res *reservoir.Reservoir, i int, isProtected bool) kind {
	k := kind{Demand: res.Demands[i], isProtected: isProtected}
	if k.Protected = 0; k.SameWater {
		k.alone = i
	}
	if hasOwnDecision := k.FromPool && res.Downstream >= 0; !hasOwnDecision {
		k.Returned = 0
	}
	return k
}

// addClaims adds what the users lack, and what they take from the pool.
func (n *network) addClaims(c *node) {
	lacks := make([]float64, 0, 8)
	add := func(k kind, p part, lack float64) {
		if p.size == 0 {
			return
		}
		at := 0
		for at < len(c.claims) && c.claims[at].kind != k {
			at++
		}
		if at == len(c.claims) {
			c.claims, lacks = slices.Grow(c.claims, len(c.res.Demands)-min(at, len(c.res.Demands)-1))[:at+1], append(lacks, 0)
			c.claims[at] = claims{kind: k, parts: c.claims[at].parts[:0], aboveIntake: lp.None}
		}
		g := &c.claims[at]
		g.parts, g.size, lacks[at] = append(g.parts, p), g.size+p.size, lacks[at]+min(lack, p.size)
	}
	for i := range c.res.Demands {
		amount, lack := c.inputs.Demands[i], c.balance.Shortage[i]
		rest := c.res.Demands[i].Cut(amount)
		add(kindOf(c.res, i, true), part{i, amount - rest}, max(lack-rest, 0))
		add(kindOf(c.res, i, false), part{i, rest}, lack)
	}
	for at := range c.claims {
		g, least := &c.claims[at], 0.0
		if isOutOfReach := g.FromPool && g.Intake > c.inputs.MaxStorage; isOutOfReach {
			least = g.size
		}
		g.lack = n.Free(lacks[at], least, g.size)
		rank := n.model.Rank(g.Demand)
		if n.charge(n.layout.Shortage(rank), g.lack); g.isProtected {
			n.charge(n.layout.Protected(rank), g.lack)
		}
		if g.FromPool {
			c.withdrawn = append(c.withdrawn, g.lack.Times(-1))
		}
	}
}

// lackOf is the sum for what one user lacks.
func (c *node) lackOf(user int) lp.Sum { return c.appendLack(nil, user) }

func (c *node) appendLack(sum lp.Sum, user int) lp.Sum {
	for at := range c.claims {
		g := &c.claims[at]
		for _, p := range g.parts {
			if p.user == user {
				sum = append(sum, g.lack.Times(p.size/g.size))
			}
		}
	}
	return sum
}

// appendShortage appends what each user lacks in the solution.
func (n *network) appendShortage(shortage []float64, c *node) []float64 {
	for i, amount := range c.inputs.Demands {
		n.scratch = c.appendLack(n.scratch[:0], i)
		lack := n.Sum(n.scratch)
		if lack < noise {
			lack = 0
		} else if amount-lack < noise {
			lack = amount
		}
		shortage = append(shortage, lack)
	}
	return shortage
}

// addIntakes lets a user on the pool have water only if the period ends at or above its intake.
func (n *network) addIntakes(c *node) {
	end, highest := c.balance.End, c.res.Dead
	c.bottom = c.live.AtLower()
	for at := range c.claims {
		g := &c.claims[at]
		if !g.FromPool || g.Intake <= max(c.res.Dead, end-c.reach) || g.Intake > c.inputs.MaxStorage {
			continue
		}
		deepest := g.Intake - min(c.lowestEnd, end)
		below, taken := n.Free(max(g.Intake-end, 0), 0, deepest), g.size-n.Value(g.lack)
		g.aboveIntake = n.Define(max(end-g.Intake, 0), 0, unbounded, c.end, lp.Total(below))
		n.Either(below.AtLower(), g.lack.AtUpper())
		if c.reach == unbounded { // the convex hull of the two ways, which spares many branches
			n.notNegative(lp.Sum{g.lack.Times(1), below.Times(-g.size / deepest)})
		}
		if taken > noise && g.Intake > highest {
			highest, c.bottom = g.Intake, g.aboveIntake.AtLower()
		}
	}
}

// addRiver shares the outflow out, and sends what stays in the river or returns to it on.
func (n *network) addRiver(c *node) {
	kept, sent := make(lp.Sum, 0, 16), make(lp.Sum, 0, 16).Plus(1, c.outflow) // kept is what local users are not given
	for at := range c.claims {
		g := &c.claims[at]
		var returned float64
		for _, p := range g.parts {
			returned += float64(c.res.Demands[p.user].Returned * (p.size / g.size))
		}
		switch {
		case g.FromPool:
			sent = append(sent, g.lack.Times(-returned))
		case !g.Instream:
			sent, kept = append(sent, g.lack.Times(1-returned)), append(kept, g.lack.Times(1))
		case !g.SameWater:
			kept = append(kept, g.lack.Times(1))
		}
	}
	if shared := n.addSharedWater(c); shared != lp.None {
		kept = append(kept, shared.Times(-1))
	}
	if c.spare = lp.None; slices.ContainsFunc(c.res.Demands, func(d reservoir.Demand) bool { return !d.FromPool }) {
		usable := c.balance.Outflow - (c.outflowAtStart - n.Sum(c.usable))
		c.spare = n.Define(usable-c.given(), 0, unbounded, c.usable, kept)
	}
	if c.res.Downstream < 0 {
		return
	}
	n.keepTurns(c)
	route, below := c.res.Route(c.t), n.nodes[c.res.Downstream]
	for k, share := range route.Shares {
		if t := route.First + k; t < len(below) {
			below[t].arriving = slices.Grow(below[t].arriving, len(sent)).Plus(share*(1-c.res.TravelLoss), sent)
		}
	}
}

// addSharedWater adds the water that meets several users at once, if there are such.
func (n *network) addSharedWater(c *node) lp.Var {
	shared, most := lp.None, 0.0
	supplied := func(i int) float64 { return c.inputs.Demands[i] - c.balance.Shortage[i] }
	for i, user := range c.res.Demands {
		if user.SameWater {
			most = max(most, supplied(i))
		}
	}
	for i, user := range c.res.Demands {
		if !user.SameWater {
			continue
		}
		if shared == lp.None {
			shared = n.Free(most, 0, unbounded)
		}
		n.Define(most-supplied(i), 0, unbounded, lp.Total(shared), c.lackOf(i))
	}
	return shared
}

// keepTurns lets a user take water out of the river only in its turn, as the model does. The objectives see
// to that themselves, unless those downstream would gain from one that returns more, or that sends on less.
func (n *network) keepTurns(c *node) {
	returns := func(d reservoir.Demand) bool { return !d.FromPool && d.Returned > 0 }
	if !n.model.Limits.Outflow && !slices.ContainsFunc(c.res.Demands, returns) {
		return
	}
	queue := slices.DeleteFunc(slices.Clone(c.claims), func(g claims) bool { return g.FromPool })
	slices.SortStableFunc(queue, func(a, b claims) int { return cmp.Compare(a.place(), b.place()) })
	from := 0 // the claims before this one are settled by an earlier taker's conditions
	for i, taker := range queue {
		if taker.Instream {
			continue
		}
		for _, earlier := range queue[from:i] {
			if isEqual := earlier.Instream && !earlier.SameWater && earlier.place() == taker.place()-1; isEqual {
				// It has its share, and may have more out of the pass.
				n.notNegative(lp.Sum{taker.lack.Times(earlier.size / taker.size), earlier.lack.Times(-1)})
			} else {
				n.Either(earlier.lack.AtLower(), taker.lack.AtUpper())
			}
		}
		from = i
	}
}

// place orders the claims below the dam by their turn, and within one those that leave the river last.
func (k kind) place() int {
	place := 4 * k.Rank
	if !k.isProtected {
		place += 2
	}
	if !k.Instream {
		place++
	}
	return place
}
