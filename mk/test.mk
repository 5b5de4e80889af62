# make check             quick tests, and those of what has changed SINCE=HEAD
# make test              installs what is missing, builds and runs all but the long tests
# make test-long         the long tests: studies over many seeds, and all that need a browser
# make test-sanitized    the tests again, under AddressSanitizer, UBSan and ThreadSanitizer
# TESTS="tests/io tests/cli/resume.test.mjs" has any of them run just those.
#
# A test's name decides which of these run it (see docs/development.md).

TESTS :=
SINCE := HEAD

BROWSER := tests/browser/% %.browser.test.mjs
LONG := %.long.test.mjs %_long.c %_long.py $(BROWSER)
CONCURRENT := tests/runtime/% %.threads.test.mjs %_threads.c
UNSANITIZED := $(LONG) %.plain.test.mjs %.py tests/web/% tests/install/% tests/tools/%
USE_PYTHON := %.py tests/browser/python.test.mjs \
    tests/cli/trajectory.test.mjs tests/net/sharing.test.mjs

# Those of the site need Emscripten, and have their own target.
ALL_TESTS := $(sort $(filter-out tests/site/%,\
    $(wildcard tests/*/test_*.c tests/*/*.test.mjs tests/*/test_*.py)))
chosen = $(if $(1),$(1) $(addsuffix /%,$(1:/=)),%)
CHOSEN_TESTS := $(filter $(call chosen,$(TESTS)),$(ALL_TESTS))
QUICK_TESTS := $(filter-out $(LONG) tests/install/%,$(ALL_TESTS))
RELEVANT_TESTS = $(shell node tools/relevant-tests.mjs $(SINCE) $(QUICK_TESTS))
SANITIZED_TESTS := $(filter-out $(UNSANITIZED),$(CHOSEN_TESTS))

# A job is BUILD:FILE. The slowest kinds come first, so that no CPU idles at the end.
SLOW := $(BROWSER) %.plain.test.mjs %.py
ordinary = $(addprefix optimised:,$(filter $(SLOW),$(1)) $(filter-out $(SLOW),$(1)))

.PHONY: check test test-long test-sanitized test-packages run-tests test-programs
check: JOBS = $(call ordinary,$(if $(TESTS),$(CHOSEN_TESTS),$(RELEVANT_TESTS)))
test: JOBS = $(call ordinary,$(filter-out $(if $(TESTS),,$(LONG)),$(CHOSEN_TESTS)))
test-long: JOBS = $(call ordinary,$(filter $(LONG),$(CHOSEN_TESTS)))
test-sanitized: JOBS = $(addprefix thread:,$(filter $(CONCURRENT),$(SANITIZED_TESTS))) \
    $(addprefix address:,$(SANITIZED_TESTS))

check: dev-modules
test test-long test-sanitized: test-packages
check test test-long test-sanitized:
	@$(MAKE) $(PARALLEL) run-tests SANITIZE= JOBS='$(strip $(JOBS))'

test-packages:
	@$(call packages,install build test)
	@$(MAKE) --silent dev-modules
	@tools/browser.sh install
	@tools/nginx.sh $(OUT)/nginx

export PATH := $(PATH):$(abspath $(OUT))/nginx/usr/sbin

files_on = $(patsubst $(1):%,%,$(filter $(1):%,$(JOBS)))

# Many tests mostly wait for a server or a browser, so there is one more job than there are CPUs.
run-tests: test-programs sanitized-address sanitized-thread \
    $(if $(filter $(USE_PYTHON),$(subst :, ,$(JOBS))),$(OUT)/venv/test/ready)
	$(if $(JOBS),,$(error no such test lies in "$(TESTS)"))
	@node tools/run-tests.mjs --out $(OUT) --jobs $$(($(CPUS) + 1)) \
	    $(if $(filter $(LONG),$(JOBS)),--timeout 900) $(JOBS)

# The builds run beside each other and beside pip, once the files that they share are made.
sanitized-%: $(PROGRAM)
	@$(if $(call files_on,$*),$(MAKE) test-programs SANITIZE=$*,:)

# What the jobs need of this build.
THESE_TESTS := $(call files_on,$(or $(SANITIZE),optimised))
test-programs: $(patsubst %.c,$(BUILD)/%,$(filter %.c,$(THESE_TESTS))) \
    $(if $(filter %.mjs %.py,$(THESE_TESTS)),$(PROGRAM)) \
    $(if $(filter %.py,$(THESE_TESTS)),python-library) \
    $(if $(filter tests/install/%,$(THESE_TESTS)),$(MANUALS))
	@:

TEST_SUPPORT := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/support/*.c))

$(BUILD)/obj/tests/%.o: TS_CPPFLAGS += -Itests

$(BUILD)/tests/support.a: $(TEST_SUPPORT)
	@mkdir -p $(@D)
	$(Q)rm -f $@ && $(AR) qcs $@ $^

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(BUILD)/tests/support.a $(LIBRARY)
	@mkdir -p $(@D)
	$(Q)$(CC) $(TS_CFLAGS) $(LDFLAGS) -o $@ $^ -lcmocka $(TS_LIBS)
