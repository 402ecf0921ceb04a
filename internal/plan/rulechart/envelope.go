package rulechart

import (
	"cmp"
	"math"
	"slices"

	"github.com/tailrace-hydro/tailrace/pkg/reservoir"
)

// leastStorage finds the least between two that is enough, to one part in 2¹⁸. If none is, it gives the higher. It starts
// from a guess. A trial may also tell its surplus: about how much less would have done, or else NaN. The secant method
// uses that for a few trials, and bisection does the rest.
func leastStorage(low, high, guess float64, try func(storage float64) (isEnough bool, surplus float64)) float64 {
	const steps, mostGuesses = 1 << 18, 6
	if high <= low {
		return high
	}
	step := (high - low) / steps
	tooFew, enough, least := -1, steps, high // in steps above low, and as a storage
	lastStorage, lastSurplus := math.NaN(), math.NaN()
	for guesses := 0; enough-tooFew > 1; {
		n := (tooFew + enough) / 2
		if !math.IsNaN(guess) && guesses < mostGuesses {
			n, guesses = int(min(max(math.Ceil((guess-low)/step), float64(tooFew+1)), float64(enough-1))), guesses+1
		}
		storage := low + float64(float64(n)*step)
		isEnough, surplus := try(storage)
		if isEnough {
			enough, least = n, storage
		} else {
			tooFew = n
		}
		if guess = storage - surplus; math.IsNaN(surplus) {
			continue
		}
		if slope := (surplus - lastSurplus) / (storage - lastStorage); slope > 0 {
			guess = storage - surplus/slope
		}
		lastStorage, lastSurplus = storage, surplus
	}
	return least
}

// stepBack finds the least storage from which period t does a duty and ends with a given one. If none
// does, it gives a full pool.
func (s *site) stepBack(t int, end float64, d duty) float64 {
	lowestEnd := max(end, s.res.Dead)
	if d.output > 0 {
		lowestEnd = max(lowestEnd, s.res.Plant.MinStorage)
	}
	return leastStorage(s.res.Dead, s.top(t), end, func(storage float64) (bool, float64) {
		left, done := s.run(t, storage, d)
		surplus := left - lowestEnd
		if !done || left >= s.periods[t].MaxStorage { // the end then says nothing of how much was lacking or to spare
			surplus = math.NaN()
		}
		return done && (left >= end || end <= s.res.Dead), surplus
	})
}

// endOn is the storage of a line at the end of period t, or a full pool if that is less.
func (s *site) endOn(line []float64, t int) float64 {
	chart := reservoir.Chart{Days: s.days, Zones: []reservoir.Zone{{Line: line}}}
	return min(chart.LineOn(0, s.Record.Days[(t+1)%len(s.periods)]), s.top(t+1))
}

// requirement steps back through the record, and gives the least storage from which a duty can be done in each
// period and all after it. It comes down to dead storage at the end of each dry season, unless the next
// year needs water to be carried over. Nothing is kept for the periods that are left out, if any are.
func (s *site) requirement(d duty, leftOut []bool) []float64 {
	required := slices.Repeat([]float64{s.res.Dead}, len(s.periods)+1)
	for t := len(s.periods) - 1; t >= 0; t-- {
		if leftOut == nil || !leftOut[t] {
			required[t] = s.stepBack(t, required[t+1], d)
		}
	}
	return required
}

// envelope gives the highest or the lowest of the years' values of a series of storages, as pick is math.Max or math.Min,
// on each of the chart's days. Where periods start between two of the days, both move out until the straight line between
// them bounds those too.
func (s *site) envelope(series []float64, leftOut []bool, pick func(a, b float64) float64) []float64 {
	line := s.onDays(series, leftOut, pick)
	levelOf, shifts := s.res.Level.At, make([]float64, len(line))
	for row, day := range s.days {
		next := (row + 1) % len(line)
		from, to, length := levelOf(line[row]), levelOf(line[next]), reservoir.DaysUntil(day, s.days[next])
		for t, start := range s.Record.Days {
			if since := reservoir.DaysUntil(day, start); since > 0 && since < length && (leftOut == nil || !leftOut[t]) {
				beyond := levelOf(series[t]) - (from + float64((to-from)*(float64(since)/float64(length))))
				if series[t] >= s.top(t) { // a line is cut off at a full pool, so both ends must be there
					beyond = levelOf(s.highest) - min(from, to)
				}
				shifts[row], shifts[next] = pick(shifts[row], beyond), pick(shifts[next], beyond)
			}
		}
	}
	for row, shift := range shifts {
		if level := levelOf(line[row]) + shift; shift != 0 {
			line[row] = leastStorage(s.res.Dead, s.highest, line[row], func(storage float64) (bool, float64) {
				return levelOf(storage) >= level, math.NaN()
			})
		}
	}
	return line
}

// onDays picks among the years' values on each of the chart's days alone. On one that is left out in every year it gives dead storage.
func (f *frame) onDays(series []float64, leftOut []bool, pick func(a, b float64) float64) []float64 {
	line, seen := slices.Repeat([]float64{f.res.Dead}, len(f.days)), make([]bool, len(f.days))
	for _, c := range f.crossings {
		switch {
		case leftOut != nil && leftOut[c.period]:
		case seen[c.row]:
			line[c.row] = pick(line[c.row], c.on(series))
		default:
			line[c.row], seen[c.row] = c.on(series), true
		}
	}
	return line
}

// lowerEnvelope is that of a duty's requirement. In the drawdown that leads up to periods that are left out, or to
// the record's end, the requirement is cut short. There the storage stands in for it that the duty really leaves, if all
// water above the upper envelope is used.
func (s *site) lowerEnvelope(d duty, required, upper []float64, leftOut []bool) []float64 {
	path := []float64{s.res.Initial}
	for t := range s.periods {
		end, _ := s.run(t, path[t], d)
		path = append(path, min(end, s.endOn(upper, t)))
	}
	series, inDrawdown := slices.Clone(required), true
	for t := len(series) - 1; t >= 0; t-- {
		if inDrawdown = t == len(leftOut) || leftOut[t] || inDrawdown && required[t] > s.res.Plant.MinStorage; inDrawdown {
			series[t] = s.justUnder(path[t])
		}
	}
	return s.envelope(series, leftOut, math.Min)
}

// justUnder is where to put a line that a pool at some storage must stay above, when the line has been rounded.
func (s *site) justUnder(storage float64) float64 {
	const margin = 0.005 // of the live storage
	return storage - float64(margin*(s.highest-s.res.Dead))
}

// hardestYears marks the years in which a duty cannot be done and, as far as an allowance goes, those that
// need the most storage for it.
func (s *site) hardestYears(d duty, allowed reservoir.Allowance) []bool {
	leftOut := s.wholeYears(s.failures(d))
	failing, whole := s.weigh(leftOut, false)
	required, left := s.requirement(d, leftOut), allowed.Of(whole)-failing
	peak := func(y reservoir.Year) float64 { return slices.Max(required[y.From:y.To]) }
	years := slices.Clone(s.Record.Years)
	slices.SortStableFunc(years, func(a, b reservoir.Year) int { return cmp.Compare(peak(b), peak(a)) })
	for _, y := range years {
		if leftOut[y.From] {
			continue
		}
		if left -= y.Weight; left < 0 {
			break
		}
		leftOut[y.From] = true
	}
	return s.wholeYears(leftOut)
}

// neededFor is the upper envelope of a duty's requirement.
func (s *site) neededFor(d duty, leftOut []bool) []float64 {
	return s.envelope(s.requirement(d, leftOut), leftOut, math.Max)
}

// oneStepAbove is the storage from which a duty can be done for a period, or if that is longer until the chart's
// next day, and still end at a line, in every year that counts.
func (s *site) oneStepAbove(line []float64, d duty, leftOut []bool) []float64 {
	startFor := func(from, periods int) float64 {
		last := min(from+periods, len(s.periods)) - 1
		storage := s.endOn(line, last)
		for t := last; t >= from; t-- {
			storage = s.stepBack(t, storage, d)
		}
		return storage
	}
	starts := slices.Repeat([]float64{s.res.Dead}, len(s.periods)+1)
	for t := range s.periods {
		starts[t] = startFor(t, 1)
	}
	above, periods := s.envelope(starts, leftOut, math.Max), len(s.periods)/len(s.crossings)
	for _, c := range s.crossings {
		if periods > 1 && !leftOut[c.period] {
			above[c.row] = max(above[c.row], startFor(c.period, periods))
		}
	}
	return above
}
