# make site          installs what is missing, and writes the static site to build/site
# make test-site     tests it in Chromium
# make bench-site    its speed against one native thread; see docs/site.md
#
# The engine is the program's own sources, with server/site in place of the commands and sockets,
# and server/platform/browser in place of Linux.

SITE := $(OUT)/site
ENGINE := $(SITE)/engine
ENGINE_FILES := $(addprefix $(ENGINE)/,engine.wasm worker.js pictures.js shapes.js)
WASM := $(OUT)/wasm
VENDOR := $(WASM)/vendor
VENDORED := jansson libzstd libyaml zlib libpng1.6 libjpeg-turbo dxflib

.PHONY: site site-engine site-files engine-files site-packages test-site bench-site
site: site-packages
	@$(MAKE) $(PARALLEL) site-files SANITIZE=

site-engine: site-packages
	@$(MAKE) $(PARALLEL) engine-files SANITIZE=

# The page and the manual add theirs. dxflib is under the GPL, so `make site DXF=` leaves it out.
site-files: engine-files
SITE_DXF := $(if $(filter command environment,$(origin DXF)),$(DXF),yes)
engine-files: $(ENGINE_FILES) $(if $(SITE_DXF),$(ENGINE)/dxf.js) $(ENGINE)/licences.txt
	@$(if $(SITE_DXF),:,rm -f $(ENGINE)/dxf.js)

site-packages:
	@$(call packages,install build site)
	@$(MAKE) --silent dev-modules
	@tools/debian-sources.sh $(VENDOR) $(VENDORED)

test-site: site
	@$(call packages,install browser)
	@tools/browser.sh install
	@$(MAKE) $(PARALLEL) all $(OUT)/venv/test/ready SANITIZE=
	@SITE=$(abspath $(SITE)) node tools/run-tests.mjs --out $(OUT) --jobs $(CPUS) --timeout 900 \
	    $(addprefix optimised:,$(filter $(call chosen,$(TESTS)),$(wildcard tests/site/*.test.mjs)))

bench-site: site-engine $(PROGRAM)
	SITE=$(abspath $(SITE)) TILESWARM=$(abspath $(PROGRAM)) node tests/bench/site.mjs $(ARGS)

# ---- Compiling ----

# emcc takes longer to start than most files take to compile, so it is asked once for its command.
$(WASM)/clang:
	@mkdir -p $(@D)
	$(Q)EM_COMPILER_WRAPPER=echo emcc -c -xc /dev/null -o /dev/null | sed 's/ -c -xc .*//; s/clang++/clang/' >$@
	$(Q)test -s $@

WASM_CC = $(EM_COMPILER_WRAPPER) $$(cat $(WASM)/clang) -MMD -MP -fvisibility=hidden \
    -msimd128 -mbulk-memory -mnontrapping-fptoint -msign-ext -mmutable-globals \
    -ffp-contract=off -fno-math-errno

# Only what runs in a tick is worth its size. The vectorisers are off for the reason in compile.mk,
# and must be turned off after the level.
WASM_LEVEL = $(if $(filter server/world/% server/models/% server/runtime/% server/space/%,$<),\
    -O3 -fno-vectorize -fno-slp-vectorize,-Os)

VENDOR_INCLUDES := $(addprefix -isystem $(VENDOR)/,jansson/src jansson/android libzstd/lib \
    libyaml/include zlib libpng1.6 libjpeg-turbo dxflib/src) -isystem $(WASM)/config

# Random123 and xxHash are all in their headers. Of GEOS and PROJ only the declarations are used.
WASM_CPPFLAGS := -D_GNU_SOURCE -DTS_EXACT_BY_FLAGS -D_Thread_local= \
    -isystem server/platform/browser/include \
    -Iinclude -Iserver -I$(OUT)/generated $(VENDOR_INCLUDES) -idirafter /usr/include

wasm_objects = $(patsubst %,$(WASM)/obj/%.o,$(basename $(1)))

$(WASM)/obj/%.o: %.c mk/site.mk | $(WASM)/clang $(WASM)/config/ready $(OUT)/generated/model_list.h
	$(call say,emcc $<)
	@mkdir -p $(@D)
	$(Q)$(WASM_CC) $(WASM_CPPFLAGS) -std=c17 $(filter-out -Werror,$(WARNINGS)) $(WASM_LEVEL) -c -o $@ $<

$(WASM)/obj/%.o: %.cpp mk/site.mk | $(WASM)/clang
	$(call say,emcc $<)
	@mkdir -p $(@D)
	$(Q)$(WASM_CC) -Iserver $(VENDOR_INCLUDES) -std=c++17 -Os -w -c -o $@ $<

-include $(shell find $(WASM)/obj -name '*.d' 2>/dev/null)

# ---- The libraries ----

vendored = $(call wasm_objects,$(wildcard $(addprefix $(VENDOR)/,$(1))))

$(WASM)/obj/$(VENDOR)/%.o: $(VENDOR)/%.c mk/site.mk | $(WASM)/clang $(WASM)/config/ready
	$(call say,emcc $<)
	@mkdir -p $(@D)
	$(Q)$(WASM_CC) $(VENDOR_INCLUDES) -idirafter /usr/include -DHAVE_STDINT_H -DNDEBUG \
	    $(if $(findstring libzstd,$<),-DZSTDLIB_VISIBLE= -DZSTDERRORLIB_VISIBILITY=) \
	    -DZSTD_NO_INLINE -DZSTD_STRIP_ERROR_STRINGS -DDYNAMIC_CRC_TABLE \
	    -DYAML_VERSION_STRING='""' $(foreach part,MAJOR MINOR PATCH,-DYAML_VERSION_$(part)=0) \
	    -Os -w -c -o $@ $<

$(WASM)/obj/xxhash.o: mk/site.mk | $(WASM)/clang
	@mkdir -p $(@D)
	$(Q)$(WASM_CC) -DXXH_STATIC_LINKING_ONLY -DXXH_IMPLEMENTATION -O2 -c -o $@ -xc /usr/include/xxhash.h

# What the libraries' own build systems would have found out.
$(WASM)/config/ready:
	@mkdir -p $(@D)
	$(Q)touch $(@D)/jansson_private_config.h
	$(Q)cp $(VENDOR)/libpng1.6/scripts/pnglibconf.h.prebuilt $(@D)/pnglibconf.h
	$(Q)for header in $(VENDOR)/libjpeg-turbo/j*.h.in; do \
	    sed -E 's/#cmakedefine (D_ARITH|MEM_SRCDST)/#define \1/; /#cmakedefine/d; s/@INLINE@/inline/; s/@THREAD_LOCAL@//' $$header | \
	    sed -E 's/@JPEG_LIB_VERSION@/62/; s/@BITS_IN_JSAMPLE@/8/; s/@SIZE_T@/4/; s/@[A-Z_]+@/0/' \
	    >$(@D)/$$(basename $$header .in); done
	@touch $@

$(ENGINE)/licences.txt: $(wildcard $(VENDOR)/*/debian/copyright) $(NODE_MODULES)
	@mkdir -p $(@D)
	$(Q)tail -n +1 $(VENDORED:%=$(VENDOR)/%/debian/copyright) node_modules/jsts/README.md \
	    $(wildcard $(patsubst %,/usr/share/doc/%/copyright,emscripten libxxhash-dev librandom123-dev)) >$@

# ---- The engine ----

# server/site has its own form of each of these.
NOT_IN_SITE := server/cli/% server/net/% server/platform/% server/protocol/report_maker.c \
    server/io/maps/png.c server/io/maps/jpeg.c
SITE_SOURCES += $(filter-out $(NOT_IN_SITE),$(SOURCES)) \
    $(wildcard server/platform/browser/*.c server/site/*.c) \
    $(patsubst %,$(OUT)/generated/%_assets.c,scenario map about report)

# Besides the public API, for a model that is loaded into the engine.
SITE_EXPORTS += malloc free

ENGINE_LIBRARIES := $(WASM)/obj/xxhash.o $(call vendored,jansson/src/*.c \
    $(patsubst %,libyaml/src/%.c,api loader parser reader scanner) \
    $(patsubst %,libzstd/lib/%/*.c,common compress decompress))

WASM_LDFLAGS := -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2GB -sWASM_BIGINT -sFILESYSTEM=0 \
    -sASSERTIONS=0 --no-entry

# web/wasm supplies the functions that stay undefined. The stack comes first, so that overflowing it
# traps.
.SECONDEXPANSION:
$(ENGINE)/engine.wasm: $$(call wasm_objects,$$(SITE_SOURCES)) $(ENGINE_LIBRARIES) $(wildcard mk/*.mk)
	$(call say,link $@)
	@mkdir -p $(@D)
	$(Q)emcc -O1 $(WASM_LDFLAGS) -sSTANDALONE_WASM -sALLOW_TABLE_GROWTH -sSUPPORT_LONGJMP=0 \
	    -sERROR_ON_UNDEFINED_SYMBOLS=0 -sWARN_ON_UNDEFINED_SYMBOLS=0 -sTOTAL_STACK=8MB \
	    -Wl,--stack-first,--export-dynamic,--export=__stack_pointer $(SITE_EXPORTS:%=-Wl,--export=%) \
	    -o $@ $(filter %.o,$^)

$(ENGINE)/worker.js $(ENGINE)/shapes.js: $(ENGINE)/%.js: $(wildcard web/wasm/*.ts) $(NODE_MODULES)
	$(call say,bundle $@)
	$(Q)$(BUNDLE) --outdir=$(@D) web/wasm/$*.ts

# ---- The readers, which are loaded when first needed ----

$(ENGINE)/pictures.js: $(call wasm_objects,server/site/readers/pictures.c server/runtime/error.c \
    $(patsubst %,server/io/maps/%.c,png jpeg picture_formats)) \
    $(call vendored,$(patsubst %,zlib/%.c,adler32 crc32 inffast inflate inftrees zutil) \
    $(patsubst %,libpng1.6/png%.c,error get mem read rio rtran rutil set trans) libpng1.6/png.c \
    $(patsubst %,libjpeg-turbo/j%.c,aricom comapi dapimin dapistd darith datasrc dcoefct dcolor \
    ddctmgr dhuff dinput dmainct dmarker dmaster dmerge dphuff dpostct dsample error idctflt idctfst \
    idctint idctred memmgr memnobs quant1 quant2 simd_none utils))

$(ENGINE)/dxf.js: $(call wasm_objects,server/site/readers/dxf.c server/dxf/module.cpp) \
    $(call vendored,dxflib/src/*.cpp)

$(ENGINE)/pictures.js $(ENGINE)/dxf.js:
	$(call say,link $@)
	@mkdir -p $(@D)
	$(Q)em++ -O1 $(WASM_LDFLAGS) -sMODULARIZE -sEXPORT_NAME=tileswarmReader -sSINGLE_FILE \
	    -sWASM_ASYNC_COMPILATION=0 -sENVIRONMENT=worker -sDYNAMIC_EXECUTION=0 \
	    -sEXPORTED_FUNCTIONS=_malloc,_ts_reader_read -o $@ $^
