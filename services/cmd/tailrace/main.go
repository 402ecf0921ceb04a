// Command tailrace schedules reservoirs from the command line.
package main

import (
	"os"

	"github.com/tailrace-hydro/tailrace/services/internal/cli"
	_ "github.com/tailrace-hydro/tailrace/services/internal/heap" // for a quick start
)

func main() { os.Exit(cli.Main()) }
