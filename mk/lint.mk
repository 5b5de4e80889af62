# make lint      checks the layout and style of all code; a C file that passed is not checked again
# make format    rewrites the layout
# FILES="server/io web/main.ts" narrows either to those files and folders.

FILES := .
LINTED := $(patsubst ./%,%,$(shell find $(FILES) \( -name .git -o -name node_modules \
    -o -path ./$(OUT) -o -path ./tests/samples \) -prune -o -type f -print))
LINTED_C := $(filter %.c %.h,$(LINTED))
LINTED_SHELL := $(filter %.sh %.bash .ci/run,$(LINTED))
LINTED_PYTHON := $(filter %.py %.ipynb,$(LINTED))
LINTERS := $(OUT)/venv/lint
BIOME := node_modules/.bin/biome check --no-errors-on-unmatched --error-on-warnings

.PHONY: lint lint-c lint-layers lint-web lint-shell lint-python format
lint:
	@$(call packages,install build lint)
	@$(MAKE) $(PARALLEL) --keep-going --output-sync lint-c lint-layers lint-web lint-shell lint-python

lint-c: $(LINTED_C:%=$(OUT)/lint/%.format) $(patsubst %,$(OUT)/lint/%.tidy,$(filter %.c,$(LINTED_C)))
	@:

$(OUT)/lint/%.format: % .clang-format
	@mkdir -p $(@D)
	$(Q)clang-format --dry-run --Werror $<
	@touch $@

# clang-tidy writes no list of headers, so the compiler does.
$(OUT)/lint/%.tidy: % .clang-tidy | $(OUT)/generated/model_list.h
	$(call say,tidy $<)
	@mkdir -p $(@D)
	$(Q)$(CC) $(TS_CPPFLAGS) $(MPI_CPPFLAGS) -Itests -MM -MP -MT $@ -MF $@.d $<
	$(Q)clang-tidy --quiet $< -- $(TS_CPPFLAGS) $(MPI_CPPFLAGS) -Itests -std=c17 -fno-caret-diagnostics
	@touch $@

lint-layers:
	$(Q)node tools/layers.mjs server

lint-web: dev-modules
	$(Q)$(BIOME) $(FILES)
	$(Q)$(if $(filter web/%.ts,$(LINTED)),node_modules/.bin/tsc)

lint-shell:
	$(Q)$(if $(LINTED_SHELL),shellcheck $(LINTED_SHELL),:)

lint-python: $(if $(LINTED_PYTHON),$(LINTERS)/ready)
	$(Q)$(if $(LINTED_PYTHON),$(LINTERS)/bin/ruff check --quiet $(LINTED_PYTHON),:)
	$(Q)$(if $(LINTED_PYTHON),$(LINTERS)/bin/ruff format --quiet --diff $(LINTED_PYTHON),:)
	$(Q)$(if $(filter python/% tools/manual/%,$(LINTED_PYTHON)),$(LINTERS)/bin/mypy --no-error-summary python tools/manual,:)

format: dev-modules $(if $(LINTED_PYTHON),$(LINTERS)/ready)
	$(Q)$(if $(LINTED_PYTHON),$(LINTERS)/bin/ruff format --quiet $(LINTED_PYTHON),:)
	$(Q)$(if $(LINTED_C),clang-format -i $(LINTED_C),:)
	$(Q)$(BIOME) --write $(FILES)

-include $(wildcard $(LINTED_C:%=$(OUT)/lint/%.tidy.d))
