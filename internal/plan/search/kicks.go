package search

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tailrace-hydro/tailrace/internal/plan/surrogate"
)

// A kick moves a point out of its valley, and returns the focus to descend from.
type kick func(k *kicker, x []float64) surrogate.Focus

// kicks are drawn with equal chances.
var kicks = []kick{
	(*kicker).crossReservoirs, (*kicker).crossInTime, (*kicker).crossSeason,
	(*kicker).raise, (*kicker).lower, (*kicker).scramble, (*kicker).swap, (*kicker).shake,
	(*kicker).jump, (*kicker).jump, (*kicker).jump,
}

// A kicker makes the start of one descent. Its points have a row of periods for each reservoir that is varied.
type kicker struct {
	*rand.Rand
	periods int
	// guess is the first one at the generation, and mate the bottom of another valley.
	guess, mate []float64
	// jumps lists those from the point that is kicked.
	jumps func() []surrogate.Jump
}

// early is a random index below n that is more often low.
func (k *kicker) early(n int) int {
	u := k.Float64()
	return int(u * u * float64(n))
}

// nearby is a focus for a point that a kick has changed in one place. A sharp one keeps the small valleys in the rest.
func (k *kicker) nearby() surrogate.Focus {
	return []surrogate.Focus{focused(0.02), focused(0.02), focused(0.08), {Blur: 0.06, Stiffness: 0.2}}[k.IntN(4)]
}

// noise has the mean 0 and the variance 1. Unlike a normal one, it has the same bits on every processor.
func (k *kicker) noise() float64 {
	return 2 * (float64(k.Float64()) + float64(k.Float64()) + float64(k.Float64()) - 1.5)
}

// season is the range of a few periods of one reservoir.
func (k *kicker) season() (from, to int) {
	from = k.IntN(len(k.guess))
	length := 1 + int(float64(k.periods)/2*k.Float64()*k.Float64())
	return from, min(from+length, (from/k.periods+1)*k.periods)
}

// fresh starts anew from the guess, as it is or at a few random levels for each reservoir.
func (k *kicker) fresh(x []float64) surrogate.Focus {
	const levels = 3
	level, isLevelled := 1.0, k.IntN(4) > 0
	for d, guess := range k.guess {
		if isLevelled && (d%k.periods == 0 || k.IntN(k.periods) < levels) {
			level = 0.2 + float64(k.Float64())
		}
		x[d] = guess * level * (1 + float64(0.1*k.noise()))
	}
	return []surrogate.Focus{afresh, {Blur: 0.1, Stiffness: 0.02}, {Blur: 0.8, Stiffness: 0.01}, focused(0.25)}[k.IntN(4)]
}

// crossReservoirs takes one reservoir from the mate.
func (k *kicker) crossReservoirs(x []float64) surrogate.Focus {
	if len(x) == k.periods {
		return k.scramble(x)
	}
	from := k.IntN(len(x)/k.periods) * k.periods
	copy(x[from:][:k.periods], k.mate[from:])
	return k.nearby()
}

// crossInTime takes all that comes before some period from the mate, or all that follows.
func (k *kicker) crossInTime(x []float64) surrogate.Focus {
	cut, takesEarlier := 1+k.IntN(k.periods), k.IntN(2) == 0
	for d := range x {
		if isEarlier := d%k.periods < cut; isEarlier == takesEarlier {
			x[d] = k.mate[d]
		}
	}
	return k.nearby()
}

// crossSeason takes a few periods of one reservoir from the mate, from one in which the two differ much.
func (k *kicker) crossSeason(x []float64) surrogate.Focus {
	from, to := k.season()
	for range k.periods / 4 {
		if d, e := k.season(); math.Abs(x[d]-k.mate[d]) > math.Abs(x[from]-k.mate[from]) {
			from, to = d, e
		}
	}
	copy(x[from:to], k.mate[from:])
	return k.nearby()
}

// swap exchanges the first and the last period of a season, of several the one in which they differ most.
func (k *kicker) swap(x []float64) surrogate.Focus {
	first, last := 0, 0
	for range 1 + k.periods/4 {
		if d, e := k.season(); math.Abs(x[d]-x[e-1]) > math.Abs(x[first]-x[last]) {
			first, last = d, e-1
		}
	}
	x[first], x[last] = x[last], x[first]
	return k.nearby()
}

func (k *kicker) raise(x []float64) surrogate.Focus {
	for d, to := k.season(); d < to; d++ {
		x[d] = 1.3 * max(x[d], k.guess[d])
	}
	return k.nearby()
}

func (k *kicker) lower(x []float64) surrogate.Focus {
	for d, to := k.season(); d < to; d++ {
		x[d] = 0.4 * min(x[d], k.guess[d])
	}
	return k.nearby()
}

func (k *kicker) scramble(x []float64) surrogate.Focus {
	for d, to := k.season(); d < to; d++ {
		x[d] = 1.5 * k.guess[d] * k.Float64()
	}
	return k.nearby()
}

// shake moves every coordinate a little, and blurs much.
func (k *kicker) shake(x []float64) surrogate.Focus {
	for d := range x {
		x[d] += float64(0.15 * k.noise())
	}
	return []surrogate.Focus{focused(0.06), focused(0.25), {Blur: 0.15, Stiffness: 0.05}}[k.IntN(3)]
}

// jump makes one or two of the jumps that the surrogate finds promising.
func (k *kicker) jump(x []float64) surrogate.Focus {
	jumps := k.jumps()
	if len(jumps) == 0 {
		return k.scramble(x)
	}
	for range 1 + k.IntN(3)/2 {
		j := jumps[k.early(len(jumps))]
		x[j.Variable] = j.To
	}
	return k.nearby()
}

// jumpsFrom returns the jumps from the bottom of a valley. The worth of water is known only where the merit is level.
func (e *explorer) jumpsFrom(ctx context.Context, bottom []float64) []surrogate.Jump {
	x := slices.Clone(bottom)
	minimize(ctx, newDescent(x, 10), e.meritAt(focused(fineBlur)), x, 10*valleyGain, math.Inf(1))
	return e.Jumps(focused(fineBlur), x)
}
