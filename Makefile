# `make` builds and never installs packages. Every other target first installs what it needs,
# then builds in a second make, which sees the new packages. Further targets are in mk/.

VERSION := 0.1.0
BUILD   ?= build
PREFIX  ?= /usr/local
JOBS    ?= $(shell nproc)

BUILD_PACKAGES := libc6-dev libarchive-dev libjansson-dev zlib1g-dev libzstd-dev g++ verilator
RUN_PACKAGES    = $(BUILD_PACKAGES) gtkwave
TEST_PACKAGES   = $(RUN_PACKAGES) libcriterion-dev

CFLAGS   ?= -O2 -g
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes
LANGUAGE  = -std=c11 -D_GNU_SOURCE -pthread -I. -Iinclude -I$(BUILD)/generated \
            -DMMULAB_VERSION='"$(VERSION)"'
LDLIBS   += -larchive -ljansson $(ICONV) -ldl -lm -pthread

# iconv is part of glibc, but conda-forge puts the header of a separate one in front of it.
ICONV = $(shell $(CC) $(CPPFLAGS) -include iconv.h -E -dM - </dev/null | grep -q LIBICONV_VERSION && echo -liconv)

SOURCES      := $(sort $(shell find model sim -name '*.c'))
TEST_SOURCES := $(sort $(shell find tests -name '*.c' -not -path 'tests/*/data/*' -not -path 'tests/fuzz/*'))
OBJECTS      := $(SOURCES:%.c=$(BUILD)/%.o)
TEST_OBJECTS := $(TEST_SOURCES:%.c=$(BUILD)/%.o)
MAIN_OBJECT  := $(BUILD)/sim/cli/main.o
MMULAB       := $(BUILD)/mmulab

NEED    := scripts/need
SUBMAKE  = $(MAKE) --no-print-directory -j$(JOBS)

# A path as one word of a command, whatever it holds. Make's own abspath would split it at spaces.
absolute = '$(subst ','\'',$(if $(filter /%,$(firstword $(1))),,$(CURDIR)/)$(1))'
# What a test is told: the program, and a cache that is not the user's.
TEST_ENV = MMULAB=$(call absolute,$(MMULAB)) \
           XDG_CACHE_HOME=$(call absolute,$(or $(TEST_CACHE),$(BUILD)/cache))

.PHONY: all run test clean
.DELETE_ON_ERROR:

all: $(MMULAB)

# A fragment may add to OBJECTS, LDLIBS, GENERATED (headers), TEST_PACKAGES and TEST_TARGETS.
include $(sort $(wildcard mk/*.mk))

$(MMULAB): $(OBJECTS)
	@echo "  LINK  $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

$(BUILD)/mmulab-tests: $(TEST_OBJECTS) $(filter-out $(MAIN_OBJECT),$(OBJECTS))
	@echo "  LINK  $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS) -lcriterion

$(BUILD)/%.o: %.c | $(GENERATED)
	@echo "  CC    $<"
	@mkdir -p $(@D)
	@$(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

run:
	@$(NEED) $(RUN_PACKAGES)
	@$(SUBMAKE) all
	$(MMULAB) run --mode sv39 --frames 8 --tlb 4 --wave $(BUILD)/sample.fst \
	    --html $(BUILD)/sample.html testbench/sample.trace

# CORPUS names a folder of course traces; ONLY picks suites, as in ONLY='policy*/*'.
test:
	@$(NEED) $(TEST_PACKAGES)
	@$(NEED) --least verilator 5.006
	@$(SUBMAKE) all $(BUILD)/mmulab-tests $(if $(ONLY),,$(TEST_TARGETS))
	@$(TEST_ENV) CORPUS=$(if $(CORPUS),$(call absolute,$(CORPUS))) \
	    $(BUILD)/mmulab-tests --jobs $(JOBS) $(if $(ONLY),--filter '$(ONLY)')

clean:
	rm -rf $(BUILD)

-include $(OBJECTS:.o=.d) $(TEST_OBJECTS:.o=.d)
