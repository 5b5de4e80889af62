# make run      installs what serving needs, builds and serves; ARGS="boids --port 0" go to `serve`
# make setup    only installs; FOR="build test lint fuzz deb" says for what

FOR := build
ARGS :=
CPUS = $(shell nproc)

# A sub-make on every CPU, unless the user has chosen a number.
PARALLEL = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(CPUS))

# Holds a Node only where the system's is too old.
export PATH := $(CURDIR)/$(OUT)/node/node_modules/.bin:$(PATH)

packages = CC='$(CC)' tools/packages.sh $(1)

.PHONY: run setup dev-modules
run: export npm_config_omit := dev
run:
	@$(call packages,install build dxf)
	@$(MAKE) $(PARALLEL) all
	@exec $(PROGRAM) serve --autoplay $(ARGS)

setup:
	@$(call packages,install $(FOR))

# Every build starts with these, so a missing package is named before a compiler trips over it.
$(OUT)/generated/model_list.h $(OUT)/generated/sources.list node_modules/.package-lock.json: \
    | $(OUT)/packages.ok

$(OUT)/packages.ok: tools/packages.txt
	@$(call packages,check build)
	@mkdir -p $(@D) && touch $@

# `make run` leaves out the npm packages that only tests and linters need.
dev-modules: node_modules/.package-lock.json
	$(Q)test -d node_modules/playwright-core || \
	    npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error
