//go:build !purego

package swarm

import "golang.org/x/sys/cpu"

// useVector says whether this processor can run moveVector.
var useVector = cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ

// moveVector is moveScalar in AVX-512, to the same bits.
//
//go:noescape
func moveVector(c *Config, state *islandState, leader []float64, counter uint64)
