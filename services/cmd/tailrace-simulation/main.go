// Command tailrace-simulation is a replica that evaluates candidates for
// tailrace-optimizer.
package main

import (
	"os"

	"github.com/tailrace-hydro/tailrace/services/simulation"
)

func main() { os.Exit(simulation.Main()) }
