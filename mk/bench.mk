# make bench [ONLY=SECTION] [OLD=REVISION|PROGRAM] [PEER=COMMAND] [MASON=COMMAND] [MESA=COMMAND]
#                     see docs/performance.md
# make bench-large [AGENTS=N] [OLD=REVISION|PROGRAM]    a hundred million boids, saved and resumed
# make bench-ranks [ONLY=threads|bunched|growth]    see docs/clusters.md

bench_objects = $(patsubst %,$(BUILD)/obj/tests/bench/%.o,$(1))

$(BUILD)/bench: $(call bench_objects,bench lattices plain_flock plain_lattices plain_pursuit) $(LIBRARY)
$(BUILD)/bench-ranks: $(call bench_objects,ranks) $(LIBRARY)
$(BUILD)/bench $(BUILD)/bench-ranks:
	$(call say,link $@)
	$(Q)$(CC) $(TS_CFLAGS) $(LDFLAGS) -rdynamic -o $@ $^ $(TS_LIBS)

# The plain programs get a plain -O2, without the flags that make the engine reproducible.
$(BUILD)/obj/tests/bench/plain_%.o: TS_CFLAGS = -std=gnu17 -O2 $(WARNINGS)

# An older program: the one that OLD names, or else that revision of this repository, built here.
OLD_REVISION = $(or $(shell git rev-parse --quiet --verify --short '$(OLD)^{commit}'), \
    $(error OLD is "$(OLD)", which is neither a program nor a revision))
OLD_PROGRAM := $(if $(OLD),$(abspath $(or $(shell test -f '$(OLD)' && echo '$(OLD)'), \
    $(OUT)/older/$(OLD_REVISION)/build/tileswarm)))

$(abspath $(OUT))/older/%/build/tileswarm:
	$(Q)mkdir -p $(dir $(@D)) && git archive $* | tar -x -C $(dir $(@D))
	$(Q)MAKEFLAGS= $(MAKE) -j$(CPUS) --silent -C $(dir $(@D))

.PHONY: bench bench-large bench-ranks
bench: $(BUILD)/bench $(PROGRAM) $(OLD_PROGRAM)
	$(Q)TILESWARM=$(PROGRAM) $< "$$ONLY" "$$PEER"
	$(if $(OLD),$(Q)node tests/bench/older.mjs $(PROGRAM) $(OLD_PROGRAM) $(OUT)/older "$$ONLY")
	$(if $(ONLY),,@$(MAKE) bench-serve)
	$(if $(ONLY),,@$(MAKE) bench-python)

bench-large: $(PROGRAM) $(OLD_PROGRAM)
	$(Q)TILESWARM=$(abspath $(PROGRAM)) OLD_PROGRAM=$(OLD_PROGRAM) \
	    node tests/bench/large.mjs $(OUT) $(AGENTS)

bench-ranks: $(BUILD)/bench-ranks $(BUILD)/tileswarm-mpi.so
	$(Q)node tests/bench/ranks.mjs $< "$$ONLY"
