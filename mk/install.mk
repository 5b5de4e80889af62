# make install, make uninstall    honour PREFIX and DESTDIR
# make deb                        writes build/tileswarm_VERSION_ARCHITECTURE.deb
# `make deb` and `make wheel` build the player, which needs Emscripten. `make install` takes it if it
# is there. PLAYER= leaves it out of all three.

PREFIX ?= /usr/local
BINDIR = $(PREFIX)/bin
LIBDIR = $(PREFIX)/lib
INCLUDEDIR = $(PREFIX)/include
DATADIR = $(PREFIX)/share
# systemd looks here under /usr, /usr/local and ~/.local alike.
UNITDIR = $(DATADIR)/systemd/user

PLAYER_FILE := $(OUT)/tileswarm-player.html
export PLAYER ?= yes

MANUALS := $(OUT)/tileswarm.man $(OUT)/tileswarm.bash
VERSION := $(shell sed -n 's/.*define TS_VERSION "\(.*\)"/\1/p' include/tileswarm/base.h)

# A shell leaves the ~ of PREFIX=~/.local alone unless it is bash.
override PREFIX := $(if $(filter ~/%,$(PREFIX)),$(subst ~,$(HOME),$(PREFIX)),$(PREFIX))

# Calls $(1) with the mode, source and destination of every installed file.
define installed_files
$(call $(1),755,$(PROGRAM),$(BINDIR)/tileswarm)
$(if $(MPI_MODULE),$(call $(1),644,$(MPI_MODULE),$(LIBDIR)/tileswarm/tileswarm-mpi.so))
$(if $(DXF_MODULE),$(call $(1),644,$(DXF_MODULE),$(LIBDIR)/tileswarm/tileswarm-dxf.so))
$(if $(or $(filter remove_file,$(1)),$(and $(PLAYER),$(wildcard $(PLAYER_FILE)))),
$(call $(1),644,$(PLAYER_FILE),$(LIBDIR)/tileswarm/tileswarm-player.html))
$(call $(1),644,$(LIBRARY),$(LIBDIR)/libtileswarm.a)
$(foreach file,$(wildcard include/tileswarm/*.h),
$(call $(1),644,$(file),$(INCLUDEDIR)/tileswarm/$(notdir $(file))))
$(call $(1),644,packaging/tileswarm.pc.in,$(LIBDIR)/pkgconfig/tileswarm.pc)
$(call $(1),644,packaging/tileswarm-plugin.pc.in,$(LIBDIR)/pkgconfig/tileswarm-plugin.pc)
$(call $(1),644,packaging/tileswarm.service.in,$(UNITDIR)/tileswarm.service)
$(call $(1),644,$(OUT)/tileswarm.man,$(DATADIR)/man/man1/tileswarm.1)
$(call $(1),644,$(OUT)/tileswarm.bash,$(DATADIR)/bash-completion/completions/tileswarm)
$(foreach file,$(wildcard examples/*.c),
$(call $(1),644,$(file),$(DATADIR)/doc/tileswarm/$(file)))
endef

fill_in = sed -i -e "s|@VERSION@|$(VERSION)|" -e "s|@BINDIR@|$(BINDIR)|" \
    -e "s|@LIBDIR@|$(LIBDIR)|" -e "s|@INCLUDEDIR@|$(INCLUDEDIR)|"
install_file = $(Q)install -D -m $(1) $(2) "$(DESTDIR)$(3)" \
    $(if $(filter %.in,$(2)),&& $(fill_in) "$(DESTDIR)$(3)")
remove_file = $(Q)rm -f "$(DESTDIR)$(3)"

# A player that was built earlier must not go out with an older engine than the program's.
.PHONY: install uninstall deb refresh-player
refresh-player: $(and $(PLAYER),$(shell command -v emcc),$(wildcard $(PLAYER_FILE)))

install: $(PROGRAM) $(LIBRARY) $(MANUALS) refresh-player
	$(if $(filter /%,$(firstword $(PREFIX)/)),,$(error PREFIX must be an absolute path))
	$(call installed_files,install_file)
	@echo "Installed $(DESTDIR)$(BINDIR)/tileswarm"

uninstall:
	$(call installed_files,remove_file)
	$(Q)rmdir "$(DESTDIR)$(LIBDIR)/tileswarm" "$(DESTDIR)$(INCLUDEDIR)/tileswarm" "$(DESTDIR)$(DATADIR)/doc/tileswarm/examples" \
	    "$(DESTDIR)$(DATADIR)/doc/tileswarm" 2>/dev/null || :

# Both come from the tables that parse the command line.
$(MANUALS): $(OUT)/tileswarm.%: $(PROGRAM)
	$(Q)$(PROGRAM) help --format $* >$@

DEBDIR := $(OUT)
deb:
	@$(call packages,install build dxf deb)
	@$(MAKE) $(PARALLEL) all
	@$(if $(PLAYER),$(MAKE) player,:)
	$(Q)MAKE='$(MAKE)' packaging/make-deb.sh $(VERSION) "$(DEBDIR)"
