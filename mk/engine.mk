# The program carries the Verilog and the shim, and compiles them when a run first needs them.

EMBEDDED := $(sort $(wildcard rtl/*.v rtl/*.vh)) model/hw/pins.h \
            $(addprefix sim/engine/verilog/,shim.cpp shim.h signals.h stores.vlt runtime.cpp runtime.h)
GENERATED += $(BUILD)/generated/embedded_sources.h

# The folder is a prerequisite so that removing a file counts as a change.
$(BUILD)/generated/embedded_sources.h: $(EMBEDDED) rtl/. scripts/embed
	@mkdir -p $(@D)
	@scripts/embed $(EMBEDDED) >$@

.PHONY: soak sanitize coverage

# Random lockstep, with the cycles shared out among the variants.
SOAK_CYCLES ?= 100000000
SOAK_SEED   ?= 2

soak:
	@SOAK_CYCLES=$(SOAK_CYCLES) SOAK_SEED=$(SOAK_SEED) \
	    $(MAKE) --no-print-directory test ONLY='engine_random/*'
	@echo "$(SOAK_CYCLES) random cycles in lockstep, with no difference"

# These two run the C tests in a build folder of their own, and share the compiled Verilog.
TEST_AGAIN = $(MAKE) --no-print-directory test ONLY='$(or $(ONLY),*/*)' \
                 TEST_CACHE='$(or $(TEST_CACHE),$(BUILD)/cache)'

# A report must not look like one of mmulab's own exit statuses.
sanitize:
	@ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 \
	    LSAN_OPTIONS="print_suppressions=0:suppressions='$$PWD/tests/support/leaks.supp'" \
	    $(TEST_AGAIN) BUILD=$(BUILD)/sanitize \
	    CFLAGS='-O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all'

COVERAGE := $(BUILD)/coverage

coverage:
	@$(NEED) $(TEST_PACKAGES) gcovr
	@rm -rf '$(COVERAGE)/verilog'
	@mkdir -p '$(COVERAGE)/verilog'
	@find '$(COVERAGE)' -name '*.gcda' -delete
	@VERILOG_COVERAGE=$(call absolute,$(COVERAGE)/verilog) \
	    $(TEST_AGAIN) BUILD=$(BUILD)/coverage CFLAGS='-O1 -g --coverage'
	@scripts/verilog-coverage '$(COVERAGE)/verilog'
	@gcovr --root . --filter model/ --filter sim/ --fail-under-line 90 --print-summary \
	    --gcov-ignore-parse-errors --html-details '$(COVERAGE)/index.html' \
	    '$(COVERAGE)/model' '$(COVERAGE)/sim'
	@echo "The C lines are in $(BUILD)/coverage/index.html"
