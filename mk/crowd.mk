# make bench-crowd [PEER=PYTHON] [ONLY=accuracy|300|10000]    see docs/models/crowd-validation.md

.PHONY: bench-crowd
bench-crowd: $(PROGRAM)
	$(Q)node tests/bench/crowd.mjs $(PROGRAM) $(OUT)/bench-crowd $(or $(PEER),python3) $(ONLY)

# make bench-sites [PEER=PYTHON] [SITES="A.wkt B.json"]    see docs/performance.md
.PHONY: bench-sites
bench-sites: $(PROGRAM)
	$(Q)$(or $(PEER),python3) tests/bench/sites.py $(PROGRAM) $(OUT)/bench-sites $(SITES)

.PHONY: bench-lone-walker
bench-lone-walker: $(PROGRAM)
	$(Q)node tests/bench/lone_walker.mjs $(PROGRAM) $(OUT)/bench-lone-walker
