package reservoir

import "github.com/tailrace-hydro/tailrace/internal/lanes"

// A leg is the way from one reservoir to the next, for water that was passed on further up.
// That leaves the reservoir in the periods from first to last.
type leg struct{ from, first, last int }

// longestLeg bounds the periods of any leg.
func longestLeg(m *Model) int {
	periods := 1
	for r := range m.Reservoirs {
		periods += riverLength(&m.Reservoirs[r])
	}
	return periods
}

// findLegs follows the water that reservoir r sends in period t, for as far as there are users further down.
func (s *ChartScorer) findLegs(r, t int) {
	s.legs = s.legs[:0]
	for l := (leg{r, t, t}); s.record.Reservoirs[l.from].Downstream >= 0; {
		from, isWanted := &s.record.Reservoirs[l.from], false
		next := leg{from.Downstream, from.Route(l.first).First, -1}
		for sent := l.first; sent <= l.last; sent++ {
			isWanted = isWanted || s.periods[l.from][sent].DemandBelow > 0
			next.last = max(next.last, s.lastArrival(from.Route(sent)))
		}
		if !isWanted {
			return
		}
		if s.legs, l = append(s.legs, l), next; l.first > l.last {
			return
		}
	}
}

// lastArrival is the last period of the record that gets a share of a route.
func (s *ChartScorer) lastArrival(route Route) int {
	return min(route.First+len(route.Shares), len(s.periods[0])) - 1
}

// lackAt is the place in lacks for water that is sent on leg k in a period.
func (s *ChartScorer) lackAt(k, sent int) int { return k%2*(len(s.lacks)/2) + sent - s.legs[k].first }

// lackBelow is the water that the stage being run must send on in period now, for the reservoirs below it to
// supply what their zones say. It works up from the last leg.
func (s *ChartScorer) lackBelow(now int, c lanes.Lane) float64 {
	for k := len(s.legs) - 1; k >= 0; k-- {
		s.findLacks(k, now, c)
	}
	return s.lacks[0]
}

// findLacks finds what must be sent on leg k, over a time as long as period now. The demands at its end are those of
// the periods in which the water arrives, but the storage and inflow there are today's.
func (s *ChartScorer) findLacks(k, now int, c lanes.Lane) {
	from := &s.record.Reservoirs[s.legs[k].from]
	down := from.Downstream
	res, today, storage := &s.record.Reservoirs[down], &s.periods[down][now], s.storage[down][c]
	shares := s.sharesBelow[:len(res.Demands)]
	s.asked[down].copyShares(c, shares)
	passShare := s.asked[down].passShare[c]
	has := storage + today.Inflow + s.upstream[down][c] - res.Loss(today, storage)

	for sent := s.legs[k].first; sent <= s.legs[k].last; sent++ {
		var lack float64
		for route, arrival := from.Route(sent), from.Route(sent).First; arrival <= s.lastArrival(route); arrival++ {
			var further float64
			p := &s.periods[down][arrival]
			if k+1 < len(s.legs) && p.DemandBelow > 0 {
				further = float64(passShare * s.lacks[s.lackAt(k+1, arrival)])
			}
			lack = larger(lack, s.mustHave(res, p, shares, today.Seconds/p.Seconds, further)-has)
		}
		s.lacks[s.lackAt(k, sent)] = lack / (1 - from.TravelLoss)
	}
}

// mustHave is the water that a reservoir needs, with what cannot be drawn, to supply shares of a period's demands for so
// many times its length, and to send more on further.
func (s *ChartScorer) mustHave(res *Reservoir, p *Period, shares []float64, length, further float64) float64 {
	w := wants{s.amountsBelow[:len(shares)], s.protectedBelow[:len(shares)]}
	res.restrict(w, p, shares)
	outflow := float64(length*res.needThrough(w, anyRank)) + larger(further-float64(length*res.leftInRiver(w.amounts)), 0)
	wanted, lowest := larger(outflow, float64(length*p.Release)), res.Dead
	for i, amount := range w.amounts {
		if user := &res.Demands[i]; user.FromPool && user.Intake <= p.MaxStorage && amount > 0 {
			wanted, lowest = wanted+float64(length*amount), larger(lowest, user.Intake)
		}
	}
	return wanted + lowest
}
