package swarm

import "github.com/tailrace-hydro/tailrace/internal/lanes"

//go:generate go run ../../internal/lanes/gen

// instructionSet is the one that the vector code runs on.
var instructionSet = lanes.Widest()

// stride is the step of the SplitMix64 generator's counter.
const stride = 0x9e3779b97f4a7c15

// mix is SplitMix64's output function (Steele, Lea and Flood, 2014). As it needs
// no state but a counter, any round's numbers can be drawn without the earlier ones.
func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// uniforms draws two numbers in [0, 1).
func uniforms(counter uint64) (float64, float64) {
	z := mix(counter)
	return float64(float64(uint32(z>>32)) * 0x1p-32), float64(float64(uint32(z)) * 0x1p-32)
}

// A mover moves particles. It takes all their coordinates as one list.
type mover struct {
	config *Config
	// leader and upper go round and round the coordinates, so that a block of the list may start at any.
	leader, upper []float64
	frame         *frame
}

func newMover(c *Config) mover {
	length := len(c.Upper) + lanes.Count
	m := mover{config: c, leader: make([]float64, length), upper: make([]float64, length), frame: newFrame()}
	fillInRounds(m.upper, c.Upper)
	return m
}

func fillInRounds(list, values []float64) {
	for len(list) > 0 {
		list = list[copy(list, values):]
	}
}

// move takes every particle one step: whole blocks in vector code if it can, and the rest one by one.
func (m *mover) move(state *islandState, leader []float64, counter uint64) {
	position, velocity, n := state.Position, state.Velocity, len(leader)
	fillInRounds(m.leader, leader)
	at := 0
	for ; instructionSet != lanes.Scalar && at+lanes.Count <= len(position); at += lanes.Count {
		m.stepLaneTogether(m.frame, lanes.All, state, at, at%n, counter+stride*uint64(at+1))
	}
	for d := at % n; at < len(position); at++ {
		position[at], velocity[at] = m.step(position[at], velocity[at], state.Best[at], leader[d], m.upper[d], counter+stride*uint64(at+1))
		if d++; d == n {
			d = 0
		}
	}
}

// stepLane moves place c of a block, given the first one's place in the list, its coordinate and its counter.
//
//lanes:kernel
func (m *mover) stepLane(state *islandState, at, d int, counter uint64, c lanes.Lane) { //nolint:unused // but for its vector form
	x, v := state.Position[at:], state.Velocity[at:]
	x[c], v[c] = m.step(x[c], v[c], state.Best[at:][c], m.leader[d:][c], m.upper[d:][c], counter+stride*uint64(c))
}

// step rounds each product before adding it, so that no processor fuses the two.
func (m *mover) step(x, v, best, leader, upper float64, counter uint64) (position, velocity float64) {
	c := m.config
	r1, r2 := uniforms(counter)
	v = float64(c.Inertia*v) + float64(c.Cognitive*r1*(best-x)) + float64(c.Social*r2*(leader-x))
	if x += v; x < 0 {
		x = 0
	}
	if x > upper {
		x = upper
	}
	return x, v
}
