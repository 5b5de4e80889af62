# The page (web/main.ts) and the reports' script (web/report/main.ts), bundled for embedding.

NODE_MODULES := node_modules/.package-lock.json
WEB_SOURCES := $(shell find web -type f)
BUNDLE := node_modules/.bin/esbuild --bundle --minify --target=es2022 --log-level=warning \
    --entry-names=[name] --loader:.html=text

$(NODE_MODULES): package-lock.json
	$(call say,npm ci)
	$(Q)npm ci --ignore-scripts --no-audit --no-fund --loglevel=error
	@touch $@

$(OUT)/generated/web_assets.c: $(WEB_SOURCES) $(NODE_MODULES)
	$(call say,bundle the page)
	@rm -rf $(OUT)/web && mkdir -p $(OUT)/web $(@D)
	$(Q)$(if $(wildcard web/main.ts),$(BUNDLE) --outdir=$(OUT)/web web/main.ts \
	    web/network/layout-worker.ts)
	$(Q)cp $(wildcard web/*.html web/*.svg web/gallery/pictures/*.webp) $(OUT)/web
	$(Q)tools/embed.sh web $(OUT)/web/* >$@

$(OUT)/generated/report_assets.c: $(WEB_SOURCES) $(NODE_MODULES)
	$(call say,bundle the report)
	@rm -rf $(OUT)/report && mkdir -p $(OUT)/report $(@D)
	$(Q)$(if $(wildcard web/report/main.ts),$(BUNDLE) --outdir=$(OUT)/report web/report/main.ts)
	$(Q)tools/embed.sh report $$(find $(OUT)/report -type f | sort) >$@

# The visitor's part of each model's page in the docs, for the About panel.
ABOUT_PAGES := $(patsubst docs/models/%,$(OUT)/about/%,\
    $(wildcard $(patsubst %,docs/models/%.md,$(subst _,-,$(MODELS)))))

$(OUT)/about/%.md: docs/models/%.md tools/about.awk
	@mkdir -p $(@D)
	$(Q)awk -f tools/about.awk $< >$@

$(OUT)/generated/about_assets.c: $(sort $(ABOUT_PAGES)) $(OUT)/generated/sources.list
	$(Q)tools/embed.sh about $(sort $(ABOUT_PAGES)) >$@

$(LIBRARY): $(OUT)/generated/about_assets.o $(OUT)/generated/report_assets.o

# The page at scale. DURATION=600 is the ten-minute check that time and memory stay flat.
DURATION := 30
.PHONY: bench-page
bench-page: $(PROGRAM) dev-modules
	TILESWARM=$(abspath $(PROGRAM)) node tests/bench/page.mjs $(DURATION)

# Only the drawings a second of a running town of 200,000.
.PHONY: bench-dots
bench-dots: $(PROGRAM) dev-modules
	TILESWARM=$(abspath $(PROGRAM)) node tests/bench/page.mjs dots

# Takes the gallery's pictures that are missing, or anew those of PRESETS="boids crowd".
.PHONY: gallery-pictures
gallery-pictures: $(PROGRAM) dev-modules
	TILESWARM=$(abspath $(PROGRAM)) node tools/gallery-pictures.mjs $(PRESETS)

# Films the README's picture anew.
.PHONY: town-animation
town-animation: $(PROGRAM) dev-modules
	TILESWARM=$(abspath $(PROGRAM)) node tools/town-animation.mjs
