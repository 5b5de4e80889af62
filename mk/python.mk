# make wheel           writes a self-contained wheel to build/wheel
# make bench-python    Python models beside C, Mesa and Starsim; see docs/python.md
# make check-python-peers    the package in Jupyter, joblib and Dask, our files in SALib, PedPy and
#                            OVITO, and Mesa's examples beside ours
# make fuzz-rules      random rules, compiled and in plain Python; see docs/python-internals.md
#
# The package's library is the program's own objects, with server/python/ in place of `main`.

PYTHON ?= python3
PYTHON_LIBRARY := $(BUILD)/tileswarm-python.so
PYTHON_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard server/python/*.c))

$(PYTHON_LIBRARY): $(PYTHON_OBJECTS) $(filter-out %/cli/main.o,$(CLI_OBJECTS)) \
    $(OUT)/generated/web_assets.o $(LIBRARY)
	$(call say,link $@)
	$(Q)$(CC) $(TS_CFLAGS) $(LDFLAGS) -shared -Wl,-Bsymbolic-functions,-z,defs -o $@ \
	    $(filter %.o,$^) -Wl,--whole-archive $(LIBRARY) -Wl,--no-whole-archive $(TS_LIBS)

.PHONY: python-library wheel bench-python check-python-peers
python-library: $(PYTHON_LIBRARY) $(MPI_MODULE)
	@:

# One environment for each list in python/requirements, with the package taken from this checkout.
venv = $(OUT)/venv/$(1)/bin
$(OUT)/venv/%/ready: python/requirements/%.txt
	$(call say,pip install -r $<)
	$(Q)$(PYTHON) -m venv --clear $(@D)
	$(Q)$(@D)/bin/pip install --quiet --disable-pip-version-check --no-compile -r $<
	@touch $@

# Installing the package builds its library, which must not happen twice at once.
$(foreach name,test bench peers,$(OUT)/venv/$(name)/ready): pyproject.toml | python-library

# MPI stays outside, since it must be the one that the cluster's mpirun belongs to.
wheel:
	@$(call packages,install build wheel)
	@$(MAKE) $(PARALLEL) python-library $(OUT)/venv/wheel/ready
	@$(if $(PLAYER),$(MAKE) player,:)
	$(Q)rm -rf $(OUT)/wheel
	$(Q)$(call venv,wheel)/hatchling build --target wheel --directory $(OUT)/wheel/raw
	$(Q)PATH="$(abspath $(call venv,wheel)):$$PATH" auditwheel repair --exclude 'libmpi.so*' \
	    --wheel-dir $(OUT)/wheel $(OUT)/wheel/raw/*.whl 2>$(OUT)/wheel.log || { cat $(OUT)/wheel.log; false; }
	$(Q)rm -r $(OUT)/wheel/raw
	@ls $(OUT)/wheel/*.whl

.PHONY: fuzz-rules
fuzz-rules: $(PYTHON_LIBRARY) $(OUT)/venv/test/ready
	$(Q)$(call venv,test)/python tests/python/fuzz_rules.py $(FUZZ_SECONDS) $(FUZZ_SEED)

bench-python: $(PROGRAM) $(PYTHON_LIBRARY) $(OUT)/venv/bench/ready
	$(Q)$(call venv,bench)/python tests/python/bench.py
	$(Q)$(call venv,bench)/python tests/python/bench_network.py

check-python-peers: $(PROGRAM) $(PYTHON_LIBRARY) $(OUT)/venv/peers/ready
	$(Q)$(call venv,peers)/python -m pytest -q -s tests/python/peers.py tests/python/mesa_peers.py
