# make          the commands in build/bin, the libraries in build/lib, the man pages; installs nothing
# make demo     generate a graph, then convert, solve and check it
# make test     the tests, built with assertions in build/checked; for some of them: SUITES="store commands"
# make python   the Python package in build/python; make python-test runs its tests
# make slurm-test  the Slurm examples, on daemons that it starts and stops
# make fuzz     each fuzz target, for FUZZ_SECONDS
# make bench    the benchmarks, with arguments in BENCH
# make lint     the formatter's and the linters' checks
# make install, make uninstall (with PREFIX and DESTDIR), make deb, make clean

BUILD    ?= build
CFLAGS   ?= -O2 -g
OBJCOPY  ?= objcopy

# Only the tests and the fuzzers run assertions. They build in folders of their own, so no objects are mixed.
ASSERTIONS := -DNDEBUG

VERSION   := $(shell sed -n 's/^.define MIS_VERSION "\(.*\)"/\1/p' include/misolve.h)
SONAME    := libmisolve.so.1
PACKAGES  := liburing liblz4 libxxhash zlib liblzma libzstd expat
BARE_LIBS := -lbz2 -lmetis -lm -ldl -pthread
WARNINGS  := -Wall -Wextra -Wshadow -Wconversion -Wcast-qual -Wvla -Wstrict-prototypes -Wmissing-prototypes
LANGUAGE  := -std=c11 -D_GNU_SOURCE -Iinclude $(shell pkg-config --cflags $(PACKAGES) libarchive 2>/dev/null)
CODEGEN   := -pthread -fPIC -fvisibility=hidden
LIBS      := $(shell pkg-config --libs $(PACKAGES) 2>/dev/null) $(BARE_LIBS)
LINK       = mkdir -p $(@D) && $(CC) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed -o $@ $^

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard $(1)))

LIBRARY_OBJECTS := $(call objects,src/*/*.c)
COMMON_OBJECTS  := $(call objects,tools/common/*.c)
COMMAND_NAMES   := misconv misolve mischeck
COMMANDS        := $(COMMAND_NAMES:%=$(BUILD)/bin/%)
STATIC_LIBRARY  := $(BUILD)/lib/libmisolve.a
SHARED_LIBRARY  := $(BUILD)/lib/libmisolve.so.$(VERSION)
MAN_PAGES       := $(COMMAND_NAMES:%=$(BUILD)/share/%.1)
COMPLETION      := $(BUILD)/share/completion.bash

all: $(COMMANDS) $(STATIC_LIBRARY) $(SHARED_LIBRARY) $(MAN_PAGES) $(COMPLETION)

# The commands see the public header and no other.
INCLUDES = -Isrc
$(call objects,$(patsubst %,tools/%/*.c,common convert solve check manual)): INCLUDES = -Itools
$(BUILD)/obj/tests/%.o: INCLUDES = -Isrc -Itests -Itools $(if $(findstring -fsanitize,$(CFLAGS)),-DSANITIZED_BUILD)

# libarchive is not linked, but loaded by this name when a file needs it. Only the tests link it, to write archives.
ARCHIVE_LIBS   = $(shell pkg-config --libs libarchive)
ARCHIVE_SONAME = $(shell objdump -p "$$(pkg-config --variable=libdir libarchive)/libarchive.so" | sed -n 's/^ *SONAME *//p')
$(BUILD)/obj/src/input/libarchive.o: INCLUDES += $(ARCHIVE_SONAME:%=-DLIBARCHIVE_SONAME='"%"')

$(BUILD)/obj/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(INCLUDES) $(WARNINGS) $(CODEGEN) $(ASSERTIONS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

# Every symbol is visible here, for the tests and the benchmarks.
$(BUILD)/internal.a: $(LIBRARY_OBJECTS)
	$(RM) $@ && $(AR) rcs $@ $^

# Linked into one object first, so that all but the mis_ symbols can be made local.
$(STATIC_LIBRARY): $(LIBRARY_OBJECTS)
	@mkdir -p $(@D)
	$(LD) -r -o $(BUILD)/obj/misolve.o $^
	$(OBJCOPY) --localize-hidden $(BUILD)/obj/misolve.o
	$(RM) $@ && $(AR) rcs $@ $(BUILD)/obj/misolve.o

$(SHARED_LIBRARY): $(LIBRARY_OBJECTS)
	$(LINK) -shared -Wl,-soname,$(SONAME) $(LIBS)
	ln -sf $(@F) $(@D)/$(SONAME)
	ln -sf $(SONAME) $(@D)/libmisolve.so

$(BUILD)/bin/misconv: $(call objects,tools/convert/*.c) $(COMMON_OBJECTS) $(STATIC_LIBRARY)
$(BUILD)/bin/misolve: $(call objects,tools/solve/*.c) $(COMMON_OBJECTS) $(STATIC_LIBRARY)
$(BUILD)/bin/mischeck: $(call objects,tools/check/*.c) $(COMMON_OBJECTS) $(STATIC_LIBRARY)
$(BUILD)/manual: $(call objects,tools/manual/*.c) $(COMMON_OBJECTS) $(STATIC_LIBRARY)
$(BUILD)/generate: $(call objects,tools/generate/*.c)
$(COMMANDS) $(BUILD)/manual $(BUILD)/generate:
	$(LINK) $(LIBS)

$(BUILD)/share/%.1: $(BUILD)/manual
	@mkdir -p $(@D)
	$< man $* >$@

$(COMPLETION): $(BUILD)/manual
	@mkdir -p $(@D)
	$< completion >$@

clean:
	$(RM) -r $(BUILD)

include mk/develop.mk mk/install.mk mk/python.mk

.PHONY: all clean
.DELETE_ON_ERROR:
.SECONDARY: $(call objects,tools/bench/*.c tests/fuzz/*.c) $(FUZZ_TARGETS:%=$(BUILD)/%_fuzz)
-include $(wildcard $(BUILD)/obj/*/*/*.d)
