package search

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/plan/surrogate"
)

const (
	keptValleys = 8
	// The first descents start afresh, and one in freshEvery after them.
	freshStarts, freshEvery = 16, 20
	// Two valleys are the same if their merits differ by less than this share.
	distinctMerit = 1e-4
	// A valley is settled if its merit is within this share of the best.
	contending = 0.002
)

// A population is the best valleys that have been found, and the work that this took.
type population struct {
	// Valleys are in order: those that keep to the volumes first, and then by merit.
	Valleys []valley
	// IdleDescents are those since the best valley last changed.
	Descents, IdleDescents int
	Work                   int64
}

func compareValleys(a, b valley) int {
	return cmp.Or(cmp.Compare(a.goal(), b.goal()), cmp.Compare(a.Merit, b.Merit))
}

// isWithin reports whether a merit is no more than a share above another.
func isWithin(merit, other, share float64) bool {
	return merit <= other+float64(share*math.Abs(other))+1e-9
}

func areSameValley(a, b valley) bool {
	return a.IsBroken == b.IsBroken && isWithin(max(a.Merit, b.Merit), min(a.Merit, b.Merit), distinctMerit)
}

// A child is what a descent ended with. It has no point if it got no lower than its rival.
type child struct {
	valley
	// rival is the place of the valley that it may replace, or -1 if it joins them.
	rival int
	work  int64
}

// admit lets in the children that are better than their rivals, and then keeps the best valleys that differ. As a child
// replaces only its own parent, one good valley does not crowd out the others.
func (p *population) admit(children []child) {
	best := p.Valleys[0]
	for _, c := range children {
		p.Descents, p.IdleDescents, p.Work = p.Descents+1, p.IdleDescents+1, p.Work+c.work
		switch {
		case c.X == nil:
		case c.rival < 0:
			p.Valleys = append(p.Valleys, c.valley)
		case compareValleys(c.valley, p.Valleys[c.rival]) < 0:
			p.Valleys[c.rival] = c.valley
		}
	}
	slices.SortStableFunc(p.Valleys, compareValleys)
	p.Valleys = slices.CompactFunc(p.Valleys, areSameValley)
	p.Valleys = p.Valleys[:min(len(p.Valleys), keptValleys)]
	if !p.Valleys[0].IsBroken && !areSameValley(best, p.Valleys[0]) {
		p.IdleDescents = 0
	}
}

// A breeder makes the children of a population, which it does not change.
type breeder struct {
	*population
	seed    uint64
	periods int
	guess   []float64
}

// breed makes the descent with a number. The more of the budget is spent, the more it keeps to the best valleys.
func (b *breeder) breed(ctx context.Context, e *explorer, number int, spent float64) child {
	k := &kicker{Rand: rand.New(rand.NewPCG(b.seed, uint64(number))), periods: b.periods, guess: b.guess}
	count, workBefore := len(b.Valleys), e.Work
	c := child{rival: k.early(int(math.Ceil(float64(count) * (1 - spent))))}
	parent := b.Valleys[c.rival]
	k.mate = b.Valleys[(c.rival+1+k.IntN(max(count-1, 1)))%count].X
	k.jumps = func() []surrogate.Jump { return e.jumpsFrom(ctx, parent.X) }
	move, goal := kicks[k.IntN(len(kicks))], parent.goal()
	if isFresh := number < freshStarts && spent < 0.15 || number%freshEvery == 0 && spent < 0.5; isFresh {
		if move, c.rival, goal = (*kicker).fresh, -1, math.Inf(1); count == keptValleys {
			goal = b.Valleys[count-1].goal()
		}
	}

	x := slices.Clone(parent.X)
	e.fit(x)
	merit := e.explore(ctx, x, move(k, x), goal)
	isKnown := slices.ContainsFunc(b.Valleys, func(v valley) bool { return areSameValley(v, valley{Merit: merit, IsBroken: v.IsBroken}) })
	if merit < goal && !isKnown {
		if c.valley = e.sketch(ctx, x); isWithin(c.Merit, b.Valleys[0].goal(), contending) {
			c.valley = e.settle(ctx, x)
		}
	}
	c.work = e.Work - workBefore
	return c
}
