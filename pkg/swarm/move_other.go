//go:build !amd64 || purego

package swarm

var useVector = false

func moveVector(c *Config, f *flight, leader []float64, counter uint64) {
	moveScalar(c, f, leader, counter)
}
