# The studies of docs/models/outbreak-studies.md. `make study-NAME` leaves report.html and its
# tables in build/studies/NAME. SWEEP_FLAGS passes on options such as --threads.

STUDY_swarming := hordes --vary zombies=50,100,200,400 --vary movement_attraction=0,0.3,1 \
    --vary sound_attraction=0,0.3,1 --runs 20 --samples 20
STUDY_routing := outbreak --set zombies=5 --vary routing=false,true --vary hunger_rate=0.1,0 \
    --runs 50 --ticks 2400 --samples 40
STUDY_siege := siege --vary zombies=26:50:6 --runs 100
STUDY_families := families --vary combat=false,true --runs 50 --ticks 3000
STUDY_duration := outbreak --vary map=maze --runs 100 --ticks 12000

OUTBREAK_STUDIES := $(addprefix study-,swarming routing siege families duration)
.PHONY: $(OUTBREAK_STUDIES)
$(OUTBREAK_STUDIES): study-%: $(PROGRAM)
	$(PROGRAM) sweep $(STUDY_$*) --out $(OUT)/studies/$* $(SWEEP_FLAGS)
