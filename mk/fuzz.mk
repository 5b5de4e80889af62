# make fuzz          runs each tests/fuzz/fuzz_NAME.c under libFuzzer for FUZZ_SECONDS
# make fuzz-quick    a fixed number of inputs from a fixed seed, as in CI
# FUZZERS="map scenario" chooses some. Inputs that fail are saved in build/fuzz/.

FUZZERS := $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_SECONDS := 60

SANITIZE_fuzz := $(SANITIZE_address) -fsanitize=fuzzer-no-link -Wno-missing-field-initializers

# Where each starts, besides tests/fuzz/seeds/NAME.
SEEDS_checkpoint := tests/samples/checkpoints
SEEDS_map := tests/samples/maps
SEEDS_recording := tests/samples/recordings
SEEDS_scenario := scenarios

# These build a world for each input.
QUICK_RUNS_agents := 5000
QUICK_RUNS_cases := 5000
QUICK_RUNS_series := 5000
QUICK_RUNS_checkpoint := 5000
QUICK_RUNS_links := 2000
QUICK_RUNS_lists := 5000
QUICK_RUNS_message := 2000
QUICK_RUNS_patches := 5000
QUICK_RUNS_reading := 5000
QUICK_RUNS_recording := 3000

.PHONY: fuzz fuzz-quick
fuzz fuzz-quick:
	@$(call packages,install build fuzz)
	@$(MAKE) $(PARALLEL) --keep-going --output-sync CC=clang SANITIZE=fuzz $(FUZZERS:%=$@/%)

# Builds on the inputs that earlier runs found.
fuzz/%: $(BUILD)/fuzz_%
	$(call run_fuzzer,$(BUILD)/corpus/$*,-max_total_time=$(FUZZ_SECONDS))

fuzz-quick/%: $(BUILD)/fuzz_%
	@rm -rf $(BUILD)/quick/$*
	$(call run_fuzzer,$(BUILD)/quick/$*,-seed=1 -runs=$(or $(QUICK_RUNS_$*),30000))

# Takes the folder for new inputs and the limits. Prints the last status, or else the failure.
run_fuzzer = $(Q)mkdir -p $(1); \
    if $< $(2) -max_len=4096 -len_control=0 -timeout=30 -artifact_prefix=$(BUILD)/$*- \
        $(1) $(wildcard tests/fuzz/seeds/$* $(SEEDS_$*)) 2>$<.log; \
    then echo "fuzz $*: $$(tail -n 1 $<.log)"; \
    else grep -v -e '^\#' -e '^INFO' -e NEW_FUNC $<.log; exit 1; fi

$(BUILD)/fuzz_%: $(BUILD)/obj/tests/fuzz/fuzz_%.o $(LIBRARY)
	$(call say,link $@)
	$(Q)$(CC) $(TS_CFLAGS) -fsanitize=fuzzer $(LDFLAGS) -o $@ $^ $(TS_LIBS) -lz
