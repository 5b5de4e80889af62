# The MPI module, built if Open MPI is installed. `make MPI=` leaves it out.

# Debian's openmpi-bin has mpicc, but not the headers.
MPI ?= $(shell mpicc --showme:version >/dev/null 2>&1 && \
    mpicc -E -include mpi.h -xc /dev/null >/dev/null 2>&1 && echo yes)
MPI_MODULE := $(if $(MPI),$(BUILD)/tileswarm-mpi.so)
MPI_CPPFLAGS = $(patsubst -I%,-isystem %,$(shell mpicc --showme:compile 2>/dev/null))

# Named by the goals too, since make skips a missing prerequisite of a program that is up to date.
$(PROGRAM): | $(MPI_MODULE)
all install test-programs: $(MPI_MODULE)

$(BUILD)/tileswarm-mpi.so: server/mpi/module.c server/runtime/cluster.h include/tileswarm/base.h
	$(call say,link $@)
	@mkdir -p $(@D)
	$(Q)$(CC) $(TS_CPPFLAGS) $(MPI_CPPFLAGS) $(TS_CFLAGS) $(LDFLAGS) -fPIC -shared -o $@ $< \
	    $(shell mpicc --showme:link)
