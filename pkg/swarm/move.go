package swarm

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
	return float64(float64(z>>32) * 0x1p-32), float64(float64(uint32(z)) * 0x1p-32)
}

// move takes every particle one step.
func move(c *Config, state *islandState, leader []float64, counter uint64) {
	if useVector {
		moveVector(c, state, leader, counter)
	} else {
		moveScalar(c, state, leader, counter)
	}
}

// moveScalar rounds each product before adding it, so that no processor fuses the two.
func moveScalar(c *Config, state *islandState, leader []float64, counter uint64) {
	n := len(leader)
	upper := c.Upper[:n]
	inertia, cognitive, social := c.Inertia, c.Cognitive, c.Social
	for at := 0; at < len(state.Position); at += n {
		position, velocity, best := state.Position[at:][:n], state.Velocity[at:][:n], state.Best[at:][:n]
		for d, x := range position {
			counter += stride
			r1, r2 := uniforms(counter)
			v := float64(inertia*velocity[d]) + float64(cognitive*r1*(best[d]-x)) + float64(social*r2*(leader[d]-x))
			if x += v; x < 0 {
				x = 0
			} else if x > upper[d] {
				x = upper[d]
			}
			position[d], velocity[d] = x, v
		}
	}
}
