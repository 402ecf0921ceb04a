// Command tailrace-optimizer serves searches and durable jobs over gRPC and HTTP.
package main

import (
	"os"

	"github.com/tailrace-hydro/tailrace/services/optimizer"
)

func main() { os.Exit(optimizer.Main()) }
