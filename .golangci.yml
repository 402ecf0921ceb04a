version: "2"
run:
  allow-parallel-runners: true
  build-tags: [cluster, browser]
linters:
  default: standard
  enable:
    - bodyclose
    - depguard
    - errorlint
    - gocritic
    - misspell
    - nilerr
    - revive
    - unconvert
    - unparam
  settings:
    # Imports run one way: model ← planning ← services ← mains.
    depguard:
      rules:
        model:
          files: ["**/pkg/reservoir/*.go", "**/pkg/swarm/*.go", "!$test"]
          deny:
            - {pkg: github.com/tailrace-hydro/tailrace, desc: the model imports nothing of the project}
            - {pkg: google.golang.org, desc: the model knows no protobuf or gRPC}
            - {pkg: os, desc: the model does no I/O}
            - {pkg: net, desc: the model does no I/O}
        planning:
          files: ["**/pkg/planning/*.go", "**/internal/plan/compile/*.go", "**/internal/plan/search/*.go", "**/internal/plan/analysis/*.go", "!$test"]
          deny:
            - {pkg: github.com/tailrace-hydro/tailrace/pkg/casefile, desc: planning starts from a Case message}
            - {pkg: github.com/tailrace-hydro/tailrace/pkg/client, desc: planning knows only the Evaluator}
            - {pkg: github.com/tailrace-hydro/tailrace/internal/report, desc: planning ends with a Result message}
            - {pkg: google.golang.org/grpc, desc: planning knows only the Evaluator}
            - {pkg: os, desc: planning does no I/O}
        library:
          files: ["!**/services/**"]
          deny:
            - {pkg: github.com/tailrace-hydro/tailrace/services, desc: the library does not import the services}
        servers:
          files: ["**/services/simulation/**", "**/services/optimizer/**", "**/services/internal/server/**", "**/services/internal/replica/**", "!$test"]
          deny:
            - {pkg: github.com/tailrace-hydro/tailrace/services/internal/cli, desc: a server does not import the command line}
    misspell:
      ignore-rules: [cancelled]
  exclusions:
    generated: strict
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
