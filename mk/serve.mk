# make bench-serve   what clients cost a flat-out run
# make bench-classroom   whether thirty visitors keep their pace
# make soak          uses a server for SOAK_SECONDS, and fails if it grows

SOAK_SECONDS := 3600

.PHONY: bench-serve bench-classroom soak
bench-classroom: $(PROGRAM) dev-modules
	$(Q)TILESWARM=$(abspath $(PROGRAM)) node tests/net/bench-classroom.mjs

bench-serve: $(PROGRAM) dev-modules
	$(Q)TILESWARM=$(abspath $(PROGRAM)) node tests/net/bench.mjs

soak: $(PROGRAM) dev-modules
	$(Q)TILESWARM=$(abspath $(PROGRAM)) node tests/net/soak.mjs $(SOAK_SECONDS)
