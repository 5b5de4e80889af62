# make bench-crowd [PEER=PYTHON] [ONLY=accuracy|300|10000]    see docs/models/crowd-validation.md

.PHONY: bench-crowd
bench-crowd: $(PROGRAM)
	$(Q)node tests/bench/crowd.mjs $(PROGRAM) $(OUT)/bench-crowd $(or $(PEER),python3) $(ONLY)
