// Command library optimises a case file with Tailrace as a Go library, with no server.
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/tailrace-hydro/tailrace/pkg/casefile"
	"github.com/tailrace-hydro/tailrace/pkg/planning"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: library CASE")
	}
	c, err := casefile.Load(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	result, err := planning.Planner{}.Optimize(context.Background(), c, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, run := range result.GetRuns() {
		fmt.Printf("%s: deviation %.4f, shortage %.0f m³\n", run.GetScenario(), run.GetDeviation(), run.GetShortageM3())
	}
}
