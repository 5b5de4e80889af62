# The DXF module, built if dxflib and a C++ compiler are installed. `make DXF=` leaves it out.

DXF ?= $(shell pkg-config --exists dxflib 2>/dev/null && $(CXX) --version >/dev/null 2>&1 && echo yes)
DXF_MODULE := $(if $(DXF),$(BUILD)/tileswarm-dxf.so)

# Named by the goals too, since make skips a missing prerequisite of a program that is up to date.
$(PROGRAM) $(BUILD)/fuzz_map $(BUILD)/fuzz_reading: | $(DXF_MODULE)
all install test-programs: $(DXF_MODULE)

$(BUILD)/tileswarm-dxf.so: server/dxf/module.cpp server/io/maps/dxf/module.h
	$(call say,link $@)
	@mkdir -p $(@D)
	$(Q)$(CXX) -std=c++17 -O1 -Wall -Wextra $(if $(CI),-Werror) -ffp-contract=off -Iserver \
	    $(patsubst -I%,-isystem %,$(shell pkg-config --cflags dxflib)) $(LDFLAGS) \
	    -fvisibility=hidden -fPIC -shared -o $@ $< $(shell pkg-config --libs dxflib)
