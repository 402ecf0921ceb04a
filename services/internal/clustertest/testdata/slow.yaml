# Stretches a short search over all the faults of the cluster test.
services:
  simulation:
    cpus: 0.1
  optimizer:
    environment:
      TAILRACE_SIMULATOR_POLL: 500ms
