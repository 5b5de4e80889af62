# make test                   installs what is missing, builds and runs every test
# make test TESTS=tests/io    only those files and folders
#
# tests/AREA/test_NAME.c is a cmocka program; tests/AREA/NAME.test.mjs drives the built program.
# tests/python/test_NAME.py is for pytest.
# A test's name decides which builds it runs on (see docs/development.md).

TESTS := tests
TEST_FILES := $(filter $(TESTS) $(addsuffix /%,$(TESTS:/=)), \
    $(sort $(wildcard tests/*/test_*.c tests/*/*.test.mjs tests/*/test_*.py)))

TESTS_optimised := $(filter tests/browser/% tests/web/% tests/install/% tests/tools/% \
    %.browser.test.mjs %.long.test.mjs %_long.c %.py,$(TEST_FILES))
TESTS_address := $(filter-out $(TESTS_optimised),$(TEST_FILES))
TESTS_thread := $(filter tests/runtime/% %.threads.test.mjs %_threads.c,$(TESTS_address))
TEST_BUILDS := optimised thread address

TEST_SUPPORT := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/support/*.c))

$(BUILD)/obj/tests/%.o: TS_CPPFLAGS += -Itests

$(BUILD)/tests/support.a: $(TEST_SUPPORT)
	@mkdir -p $(@D)
	$(Q)rm -f $@ && $(AR) qcs $@ $^

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(BUILD)/tests/support.a $(LIBRARY)
	@mkdir -p $(@D)
	$(Q)$(CC) $(TS_CFLAGS) $(LDFLAGS) -o $@ $^ -lcmocka $(TS_LIBS)

.PHONY: test test-programs
test:
	$(if $(TEST_FILES),,$(error no test lies in "$(TESTS)"))
	@$(call packages,install build test)
	@$(MAKE) --silent dev-modules
	@tools/browser.sh install
	@$(MAKE) $(PARALLEL) test-programs SANITIZE=
	@$(MAKE) $(PARALLEL) test-programs SANITIZE=thread
	@$(MAKE) $(PARALLEL) test-programs SANITIZE=address
	@CHROMIUM=$$(tools/browser.sh find) node tools/run-tests.mjs --out $(OUT) --jobs $(CPUS) \
	    $(foreach build,$(TEST_BUILDS),$(addprefix $(build):,$(TESTS_$(build))))

# What the chosen tests need of this build.
THESE_TESTS := $(TESTS_$(or $(SANITIZE),optimised))
test-programs: $(patsubst %.c,$(BUILD)/%,$(filter %.c,$(THESE_TESTS))) \
    $(if $(filter %.mjs %.py,$(THESE_TESTS)),$(PROGRAM)) \
    $(if $(filter %.py,$(THESE_TESTS)),python-library $(OUT)/venv/test/ready) \
    $(if $(filter tests/install/%,$(THESE_TESTS)),$(MANUALS))
	@:
