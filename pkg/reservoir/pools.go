package reservoir

import "github.com/tailrace-hydro/tailrace/internal/lanes"

// pools hold the water of a block of candidates between stages. Each row has a lane for each candidate.
type pools struct {
	reservoirs []Reservoir
	// By reservoir: its storage, what has arrived from upstream in this period, and the river below it.
	storage, upstream [][]float64
	rivers            []river
}

func newPools(m *Model, width int) pools {
	n := len(m.Reservoirs)
	p := pools{reservoirs: m.Reservoirs, storage: newRows(n, width), upstream: newRows(n, width), rivers: make([]river, n)}
	for r := range m.Reservoirs {
		p.rivers[r] = newRows(riverLength(&m.Reservoirs[r]), width)
	}
	return p
}

// refill goes back to the start of the first period.
func (p *pools) refill() {
	for r := range p.reservoirs {
		setAll(p.storage[r], p.reservoirs[r].Initial)
		p.rivers[r].reset(&p.reservoirs[r])
	}
}

// takeArrived returns what came to reservoir r from upstream, and starts afresh for the next period.
func (p *pools) takeArrived(r int, c lanes.Lane) (arrived float64) {
	arrived, p.upstream[r][c] = p.upstream[r][c], 0
	return arrived
}

// send puts water from reservoir r on its way, if there is one downstream.
func (p *pools) send(r, t int, c lanes.Lane, sent float64) {
	if res := &p.reservoirs[r]; res.Downstream >= 0 {
		arrived := p.rivers[r].carry(res, t, c, sent)
		p.upstream[res.Downstream][c] += arrived
	}
}

// levelBelow is that of the pool below reservoir r, which has yet to run this period.
func (p *pools) levelBelow(r int, c lanes.Lane) float64 {
	down := p.reservoirs[r].Downstream
	return p.reservoirs[down].Level.At(p.storage[down][c])
}
