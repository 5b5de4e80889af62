# make validate          repeats the slow studies of docs/validation.md, and fails on a new miss
# make validate-vicsek   only one of them; THREADS=N limits the workers
#
# A study is a file tools/validate/studies/NAME.mjs, or a target that another makefile adds to
# `validate`. Results go to build/validate/, where a stopped study resumes. A rebuilt program starts
# afresh.

STUDIES := $(addprefix validate-,$(basename $(notdir $(wildcard tools/validate/studies/*.mjs))))
VALIDATION := $(OUT)/validate

.PHONY: validate $(STUDIES)
validate: $(STUDIES)

$(VALIDATION)/.fresh: $(PROGRAM)
	$(Q)rm -rf $(@D) && mkdir -p $(@D) && touch $@

$(STUDIES): validate-%: $(VALIDATION)/.fresh
	$(Q)THREADS=$(THREADS) node tools/validate/main.mjs $(PROGRAM) $* $(VALIDATION)/$*
