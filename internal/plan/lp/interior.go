package lp

import "math"

const (
	// A step goes this share of the way to the nearest bound, and more as the optimum nears.
	boldness, boldest = 0.995, 0.99999
	// far stands for a bound that is infinite.
	far = 1e40
)

// An interior is the primal-dual interior-point method, with Mehrotra's (1992) predictor and corrector.
// Unlike that of the simplex method, its work grows in step with the horizon. It minimises
// Σ slope × x + bend × x² / 2 within bounds on each x, where A × x = 0.
type interior struct {
	unknowns []unknown
	normal   cholesky
	y, dy    []float64 // the multipliers of the rows
	primal   []float64 // the residual of each row
	inverse  []float64 // by unknown: of its second derivative, with the barriers'
	// usual is the scale of an unknown, and usualGap that of what the objective changes by along one.
	usual, usualGap float64
}

type unknown struct {
	slope, bend  float64
	x, dx        float64
	dual         float64 // the slope at x, less what the rows pay
	lower, upper side
}

// A side is a bound of an unknown. The room up to it must stay positive, and so must its price.
type side struct {
	room, perRoom float64
	price, dPrice float64
	// pull is the price that is sought at this room.
	pull float64
}

// An optimality tells how far a point is from the optimum.
type optimality struct {
	// gap is the mean room × price, and infeasibility the largest residual of a row.
	gap, infeasibility float64
	// imbalance is the mean residual of a slope, times the usual size of an unknown.
	imbalance float64
}

// startCold moves from x = 0 to well inside all bounds, with the same room × price at each.
func (in *interior) startCold() {
	clear(in.y)
	for i := range in.unknowns {
		u := &in.unknowns[i]
		margin := 0.25 * min(u.lower.room+u.upper.room, in.usual)
		u.moveInside(margin, margin)
		u.lower.price, u.upper.price = in.usualGap/u.lower.room, in.usualGap/u.upper.room
	}
}

// startWarm starts from x = 0 and the multipliers in y. It keeps as near to the bounds as their duality
// gap allows, which is small if they are those of a programme like this one.
func (in *interior) startWarm() {
	const mostOffCentre = 100 // times the mean room × price
	var gap float64
	for i := range in.unknowns {
		u := &in.unknowns[i]
		u.dual = u.slope - in.paid(i, in.y)
		room := u.lower.room
		if u.dual < 0 {
			room = u.upper.room
		}
		if room = min(room, in.usual); u.bend*room > math.Abs(u.dual) {
			room = math.Abs(u.dual) / u.bend
		}
		gap += float64(room * math.Abs(u.dual))
	}
	gap = min(max(gap/float64(2*len(in.unknowns)), 1e-9*in.usualGap), in.usualGap)
	widest := 0.5 * in.usual * math.Sqrt(gap/in.usualGap)
	for i := range in.unknowns {
		u := &in.unknowns[i]
		margin, atLower, atUpper := min(widest, 0.25*(u.lower.room+u.upper.room)), max(u.dual, 0), max(-u.dual, 0)
		u.moveInside(min(margin, gap/atLower), min(margin, gap/atUpper))
		u.lower.price = min(max(atLower, gap/u.lower.room), mostOffCentre*gap/u.lower.room)
		u.upper.price = min(max(atUpper, gap/u.upper.room), mostOffCentre*gap/u.upper.room)
	}
}

func (u *unknown) moveInside(lowerMargin, upperMargin float64) {
	lowerMargin, upperMargin = float64(lowerMargin), float64(upperMargin) // a caller's product must not be fused with these sums
	u.x = min(max(0, lowerMargin-u.lower.room), u.upper.room-upperMargin)
	u.lower.room, u.upper.room = max(u.lower.room+u.x, lowerMargin), max(u.upper.room-u.x, upperMargin)
}

// paid is what some multipliers of the rows come to for an unknown.
func (in *interior) paid(i int, y []float64) (sum float64) {
	for _, e := range in.normal.columns.line(int32(i)) {
		sum += float64(e.value * y[e.index])
	}
	return sum
}

// measure finds the residuals, and with them the predictor's right-hand side.
func (in *interior) measure() (o optimality) {
	// damping is the second derivative of a pull toward the last iterate. It keeps unknowns that
	// nothing else holds from running away.
	damping := 1e-10 * in.usualGap / (in.usual * in.usual)
	primal, dy := in.primal, in.dy[:len(in.primal)]
	clear(primal)
	clear(dy)
	for i := range in.unknowns {
		u := &in.unknowns[i]
		lower, upper := &u.lower, &u.upper
		lower.perRoom, upper.perRoom = 1/lower.room, 1/upper.room
		inverse := 1 / (u.bend + damping + float64(lower.price*lower.perRoom) + float64(upper.price*upper.perRoom))
		dual := u.slope + float64(u.bend*u.x) - in.paid(i, in.y)
		x, dx := u.x, -dual*inverse
		for _, e := range in.normal.columns.line(int32(i)) {
			primal[e.index] += float64(e.value * x)
			dy[e.index] -= float64(e.value * dx)
		}
		in.inverse[i], u.dual, u.dx = inverse, dual, dx
		o.gap += float64(lower.room*lower.price) + float64(upper.room*upper.price)
		if off := math.Abs(dual - lower.price + upper.price); off > 1e-9*(lower.price+upper.price) { // more than their rounding
			o.imbalance += off
		}
	}
	for i, residual := range primal {
		if dy[i] -= residual; !(math.Abs(residual) <= o.infeasibility) {
			o.infeasibility = math.Abs(residual)
		}
	}
	count := float64(len(in.unknowns))
	return optimality{o.gap / (2 * count), o.infeasibility, o.imbalance * in.usual / count}
}

// iterate takes one step from the point that was measured last, and has a gap.
func (in *interior) iterate(gap float64) {
	in.normal.factor(in.inverse)
	// The predictor heads straight for the optimum. The further it gets, the less the corrector centres.
	length, predicted := in.predict(gap)
	share := predicted / gap
	primal, dual := in.correct(share*share*share*gap, length)
	bold := max(boldness, min(1-share, boldest))
	primal, dual = min(bold*primal, 1), min(bold*dual, 1)
	for i := range in.unknowns {
		u := &in.unknowns[i]
		dx := float64(primal * u.dx)
		u.x, u.lower.room, u.upper.room = u.x+dx, u.lower.room+dx, u.upper.room-dx
		u.lower.price += float64(dual * u.lower.dPrice)
		u.upper.price += float64(dual * u.upper.dPrice)
	}
	for i, dy := range in.dy {
		in.y[i] += float64(dual * dy)
	}
}

// predict finds Newton's step toward a gap of 0. It returns how much of it can be taken within the bounds, and the gap there.
func (in *interior) predict(gap float64) (length, predicted float64) {
	in.normal.solve(in.dy)
	overshoot, cross := 1.0, 0.0
	for i := range in.unknowns {
		u := &in.unknowns[i]
		dx := u.dx + float64(in.paid(i, in.dy)*in.inverse[i])
		// Each room grows by a share of itself, and its price falls by 1 + that share.
		lower, upper := float64(dx*u.lower.perRoom), float64(-dx*u.upper.perRoom)
		u.dx, u.lower.dPrice, u.upper.dPrice = dx, float64(-u.lower.price*(1+lower)), float64(-u.upper.price*(1+upper))
		if most := math.Abs(lower+0.5) + 0.5; most > overshoot {
			overshoot = most
		}
		if most := math.Abs(upper+0.5) + 0.5; most > overshoot {
			overshoot = most
		}
		cross += float64(dx * (u.lower.dPrice - u.upper.dPrice))
	}
	length = 1 / overshoot
	return length, max(float64((1-length)*gap)+length*length*cross/float64(2*len(in.unknowns)), 0)
}

// correct finds the step toward a gap, allowing for the error of so much of the predictor's. It returns
// how much of it the rooms, and the prices, can take.
func (in *interior) correct(gap, predictorLength float64) (primal, dual float64) {
	gap = float64(gap)
	dy := in.dy
	for i, residual := range in.primal {
		dy[i] = -residual
	}
	for i := range in.unknowns {
		u := &in.unknowns[i]
		moved := predictorLength * u.dx
		u.lower.pull = float64((gap - float64(moved*u.lower.dPrice)) * u.lower.perRoom)
		u.upper.pull = float64((gap + float64(moved*u.upper.dPrice)) * u.upper.perRoom)
		dx := (u.lower.pull - u.upper.pull - u.dual) * in.inverse[i]
		for _, e := range in.normal.columns.line(int32(i)) {
			dy[e.index] -= float64(e.value * dx)
		}
		u.dx = dx
	}
	in.normal.solve(dy)
	primal, dual = 2, 2
	for i := range in.unknowns {
		u := &in.unknowns[i]
		u.dx += float64(in.paid(i, dy) * in.inverse[i])
		primal, dual = u.lower.follow(u.dx, primal, dual)
		primal, dual = u.upper.follow(-u.dx, primal, dual)
	}
	return primal, dual
}

// follow finds the change in price that goes with one in room, and shortens the lengths of the step to keep both positive.
func (s *side) follow(dRoom, primal, dual float64) (float64, float64) {
	s.dPrice = s.pull - float64(s.price*(1+float64(dRoom*s.perRoom)))
	if s.room < -primal*dRoom {
		primal = -s.room / dRoom
	}
	if s.price < -dual*s.dPrice {
		dual = -s.price / s.dPrice
	}
	return primal, dual
}
