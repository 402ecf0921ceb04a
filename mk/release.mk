PLATFORMS ?= $(foreach os,linux darwin windows,$(os)/amd64 $(os)/arm64)

.PHONY: dist check-compat

dist: ## Write archives for PLATFORMS, with checksums, to dist/.
	scripts/dist.sh $(PLATFORMS)

$(eval $(call tool,apidiff,golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5))

check-compat: build $(TOOLS)/buf $(TOOLS)/apidiff ## Check that all that the last release promised still holds.
	PATH="$(TOOLS):$$PATH" scripts/check-compat.sh
