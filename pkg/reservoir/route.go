package reservoir

import (
	"sort"

	"github.com/tailrace-hydro/tailrace/internal/lanes"
)

// A Route tells when the water that is sent in one period gets downstream.
type Route struct {
	// Shares holds the share that falls in period First and in each after it. They add
	// up to 1, less any that fall after the horizon.
	First  int
	Shares []float64
}

var allAtOnce = []float64{1}

// Route is that of the water sent in period t. Its shares must not be changed, and take no
// account of the TravelLoss.
func (r *Reservoir) Route(t int) Route {
	if r.Routes != nil {
		return r.Routes[t]
	}
	return Route{t + len(r.InTransit), allAtOnce}
}

// LastToReach is the last period from which some of the reservoir's water gets downstream by
// the end of a period, or -1 if there is none.
func (r *Reservoir) LastToReach(arrival int) int {
	return sort.Search(arrival+1, func(t int) bool { return r.Route(t).First > arrival }) - 1
}

// A river holds the water on its way down from one reservoir. It is a ring with a row for each
// period of arrival, and a lane for each candidate. With no travel time it is empty.
type river [][]float64

// riverLength is the number of rows that the river below a reservoir needs.
func riverLength(r *Reservoir) int {
	longest := len(r.InTransit)
	for t, route := range r.Routes {
		longest = max(longest, route.First+len(route.Shares)-1-t, 1)
	}
	if longest == 0 {
		return 0
	}
	return longest + 1
}

func (ring river) reset(r *Reservoir) {
	for t, row := range ring {
		if clear(row); t < len(r.InTransit) {
			setAll(row, r.InTransit[t])
		}
	}
}

// carry takes what candidate c sends in period t, and returns what arrives in it.
func (ring river) carry(r *Reservoir, t int, c lanes.Lane, sent float64) (arrived float64) {
	if sent = float64(sent * (1 - r.TravelLoss)); len(ring) == 0 {
		return sent
	}
	route := r.Route(t)
	for k, share := range route.Shares {
		ring[(route.First+k)%len(ring)][c] += float64(share * sent)
	}
	now := ring[t%len(ring)]
	arrived, now[c] = now[c], 0
	return arrived
}
