// Command tailrace-optimizer serves searches and durable jobs over gRPC and HTTP.
package main

import (
	"context"
	"os"

	"go.uber.org/zap"

	"github.com/tailrace-hydro/tailrace/services/internal/server"
	"github.com/tailrace-hydro/tailrace/services/optimizer"
)

func main() {
	var config optimizer.Config
	os.Exit(server.Program{
		Name:    "tailrace-optimizer",
		Summary: "Finds reservoir schedules, at once or as durable jobs, in this process or on simulation replicas.",
		Example: `  tailrace-optimizer --listen 127.0.0.1:7400 --http 127.0.0.1:8400 --data-dir jobs
  tailrace-optimizer --simulators 127.0.0.1:7401,127.0.0.1:7402`,
		Listen: "127.0.0.1:7400",
		Flags:  config.Flags,
		Run: func(ctx context.Context, c server.Config, log *zap.Logger) error {
			config.Server = c
			o, err := optimizer.New(config, log)
			if err != nil {
				return err
			}
			return o.Run(ctx)
		},
	}.Main())
}
