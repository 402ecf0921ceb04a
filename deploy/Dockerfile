# `make images` builds the programs into the context, then both targets.
FROM scratch AS base
USER 65532:65532
# The health port stays on the container's loopback unless a probe needs it.
ENV TAILRACE_HEALTH_LISTEN=127.0.0.1:7403

FROM base AS simulation
COPY tailrace-simulation /
ENV TAILRACE_LISTEN=:7401
EXPOSE 7401
HEALTHCHECK --interval=5s --timeout=4s CMD ["/tailrace-simulation", "--health-check"]
ENTRYPOINT ["/tailrace-simulation"]

FROM base AS optimizer
COPY tailrace-optimizer /
# A new volume takes its owner from the directory that it covers.
COPY --chown=65532:65532 empty /data
COPY --chown=65532:65532 empty /tmp
ENV TAILRACE_LISTEN=:7400 TAILRACE_DATA_DIR=/data
EXPOSE 7400
VOLUME /data
HEALTHCHECK --interval=5s --timeout=4s CMD ["/tailrace-optimizer", "--health-check"]
ENTRYPOINT ["/tailrace-optimizer"]
