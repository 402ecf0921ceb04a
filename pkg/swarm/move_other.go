//go:build !amd64 || purego

package swarm

var useVector = false

func moveVector(c *Config, state *islandState, leader []float64, counter uint64) {
	moveScalar(c, state, leader, counter)
}
