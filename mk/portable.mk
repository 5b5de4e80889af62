# make portable   checks that every preset has one hash on each gcc and clang here, and on arm64
#
# BUILDS="clang-19 arm64" compares only those with the usual build. TICKS is each run's length.

.PHONY: portable
portable: TICKS := 200
portable: $(PROGRAM)
	@MAKE='$(MAKE) $(PARALLEL)' tools/portable.sh $(PROGRAM) $(OUT)/portable $(TICKS) $(BUILDS)
