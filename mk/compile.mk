# The program and its library.

PACKAGES := libwebsockets libssl jansson libpng libxxhash libzstd geos libjpeg yaml-0.1

# A report needs only the lines, which -g1 gives far sooner than -g.
SANITIZE_address := -O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
SANITIZE_thread := -O1 -g1 -fsanitize=thread

CFLAGS ?= -O3 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
    -Wformat=2 -Wvla -Wundef -Wwrite-strings $(if $(CI),-Werror)
TS_CPPFLAGS = -D_GNU_SOURCE -DTS_EXACT_BY_FLAGS -Iinclude -Iserver -I$(OUT)/generated \
    $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(PACKAGES) 2>/dev/null)) $(CPPFLAGS)
# Results must not depend on the CPU, so a * b + c is never fused. Pairing x and y in one register
# makes wide loads of narrow stores, which stall, and GCC 12 fuses such pairs regardless.
# So only code that is written in vector types gets vectors.
# TS_EXACT_BY_FLAGS tells maths.h that its pragmas are not needed.
TS_CFLAGS = -std=c17 -pthread -fPIC -fno-semantic-interposition -fvisibility=hidden $(WARNINGS) $(CFLAGS) -ffp-contract=off \
    -fno-math-errno -fno-tree-slp-vectorize -fno-tree-vectorize $(SANITIZE_$(SANITIZE))
TS_LIBS = -Wl,--as-needed $(shell pkg-config --libs $(PACKAGES) 2>/dev/null) -lm -ldl $(LDLIBS)
COMPILE = $(CC) $(TS_CPPFLAGS) $(TS_CFLAGS) -MMD -MP

SOURCES := $(sort $(filter-out server/mpi/% server/python/% server/site/% server/platform/browser/%,\
    $(shell find server -name '*.c')))
OBJECTS := $(SOURCES:%.c=$(BUILD)/obj/%.o)
CLI_OBJECTS := $(filter $(BUILD)/obj/server/cli/%,$(OBJECTS))
MODELS := $(filter-out common registry,$(sort $(basename $(notdir $(wildcard server/models/*)))))

# `make V=1` shows the commands.
Q := $(if $(V),,@)
say = $(if $(V),,@echo '  $(1)')

# Rewrites the target only if the text differs, so that a file list can be a prerequisite.
remember = @mkdir -p $(@D); echo '$(1)' | cmp -s - $@ || echo '$(1)' >$@
.PHONY: FORCE

$(PROGRAM): $(CLI_OBJECTS) $(OUT)/generated/web_assets.o $(LIBRARY)
	$(call say,link $@)
	$(Q)$(CC) $(TS_CFLAGS) $(LDFLAGS) -rdynamic -o $@ $(filter %.o,$^) \
	    -Wl,--whole-archive $(LIBRARY) -Wl,--no-whole-archive $(TS_LIBS)

$(LIBRARY): $(filter-out $(CLI_OBJECTS),$(OBJECTS)) $(OUT)/generated/scenario_assets.o \
    $(OUT)/generated/map_assets.o $(OUT)/generated/sources.list
	$(Q)rm -f $@ && $(AR) qcs $@ $(filter %.o,$^)

$(BUILD)/obj/%.o: %.c mk/compile.mk | $(OUT)/generated/model_list.h
	$(call say,cc $<)
	@mkdir -p $(@D)
	$(Q)$(COMPILE) -c -o $@ $<

$(OUT)/generated/sources.list: FORCE
	$(call remember,$(SOURCES) $(wildcard scenarios/* maps/*))

HASH := \#
$(OUT)/generated/model_list.h: FORCE
	$(call remember,$(HASH)define TS_MODELS(X) $(foreach model,$(MODELS),X($(model))))

$(OUT)/generated/scenario_assets.c: $(wildcard scenarios/*.json) $(OUT)/generated/sources.list
	$(Q)tools/embed.sh scenario $(sort $(filter scenarios/%,$^)) >$@

$(OUT)/generated/map_assets.c: $(wildcard maps/*.txt) $(OUT)/generated/sources.list
	$(Q)tools/embed.sh map $(sort $(filter maps/%,$^)) >$@

$(OUT)/generated/%_assets.o: $(OUT)/generated/%_assets.c server/io/assets.h
	$(Q)$(CC) -Iserver -fPIC -c -o $@ $<

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
