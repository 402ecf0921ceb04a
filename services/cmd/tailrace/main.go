// Command tailrace schedules reservoirs from the command line.
package main

import (
	"os"

	"github.com/tailrace-hydro/tailrace/services/internal/cli"
)

func main() { os.Exit(cli.Main()) }
