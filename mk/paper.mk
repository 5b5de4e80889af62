# make paper    repeats the study of the human-zombie game, and draws it as build/paper.html
# RUNS=2500 is the paper's full size, SPEEDS=4 leaves out the other zombie speeds, HUMANS=10:50:5
# the large crowds, and THREADS=N limits the workers.
# Stopped at any point, the same command resumes. See docs/validation.md.

RUNS ?= 50
HUMANS ?= 10:100:5
SPEEDS ?= 3.8:4.2:0.1
PAPER_DATA = $(OUT)/paper/$(RUNS)-runs-at-$(subst :,_,$(SPEEDS)-of-$(HUMANS))
PAPER_SWEEP = $(PROGRAM) sweep pursuit --runs $(RUNS) $(if $(THREADS),--threads $(THREADS))

.PHONY: paper
paper:
	@$(call packages,install build)
	@$(MAKE) $(PARALLEL) all
	@mkdir -p $(PAPER_DATA)
	$(PROGRAM) run pursuit-one --trajectory $(PAPER_DATA)/one.csv >/dev/null
	$(PROGRAM) run pursuit --set humans=2 --seed 2 --trajectory $(PAPER_DATA)/two.csv --ticks 1600 >/dev/null
	$(PAPER_SWEEP) --vary humans=1,2 --samples 0 --out $(PAPER_DATA)/few
	$(PAPER_SWEEP) --vary zombie_speed=$(SPEEDS) --vary humans=$(HUMANS) --out $(PAPER_DATA)/crowds
	$(Q)node tools/paper/main.mjs $(PAPER_DATA) $(OUT)/paper.html
