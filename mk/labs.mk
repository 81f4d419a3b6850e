# `make test-labs` proves each lab with no seed and with each of SEEDS: the starter must fail and
# the solution must pass. LABS='eat tlb' picks some.

LABS  ?= $(patsubst labs/%/check,%,$(wildcard labs/*/check))
SEEDS ?= 1001 1002

TEST_PACKAGES += yosys

.PHONY: test-labs $(LABS:%=lab-%)

test-labs:
	@$(NEED) $(BUILD_PACKAGES) iverilog yosys nextpnr-ice40 gcc-riscv64-linux-gnu \
	    $(if $(shell command -v gnuplot),,gnuplot-nox)
	@$(SUBMAKE) $(LABS:%=lab-%)

$(LABS:%=lab-%): lab-%: $(MMULAB)
	@$(TEST_ENV) labs/solutions/prove $* $(SEEDS)

# A policy need not use every argument of a hook.
$(BUILD)/lint/labs/%.ok: WARNINGS += -Wno-unused-parameter

# The solution takes the place of one file among the starter's.
$(BUILD)/lint/labs/solutions/fence/%.ok: LANGUAGE += -Ilabs/fence/starter
