# make bench [ONLY=SECTION] [PEER=COMMAND] [MASON=COMMAND] [MESA=COMMAND]    see docs/performance.md
# make bench-ranks    see docs/clusters.md

bench_objects = $(patsubst %,$(BUILD)/obj/tests/bench/%.o,$(1))

$(BUILD)/bench: $(call bench_objects,bench lattices plain_flock plain_lattices plain_pursuit) $(LIBRARY)
$(BUILD)/bench-ranks: $(call bench_objects,ranks) $(LIBRARY)
$(BUILD)/bench $(BUILD)/bench-ranks:
	$(call say,link $@)
	$(Q)$(CC) $(TS_CFLAGS) $(LDFLAGS) -rdynamic -o $@ $^ $(TS_LIBS)

# The plain programs get a plain -O2, without the flags that make the engine reproducible.
$(BUILD)/obj/tests/bench/plain_%.o: TS_CFLAGS = -std=gnu17 -O2 $(WARNINGS)

.PHONY: bench bench-ranks
bench: $(BUILD)/bench
	$(Q)$< "$$ONLY" "$$PEER"
	$(if $(ONLY),,@$(MAKE) bench-serve)
	$(if $(ONLY),,@$(MAKE) bench-python)

bench-ranks: $(BUILD)/bench-ranks $(BUILD)/tileswarm-mpi.so
	$(Q)node tests/bench/ranks.mjs $<
