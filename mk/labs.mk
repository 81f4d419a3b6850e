# `make test-labs` runs each lab's check twice: the starter must fail and the solution must pass.

LABS := $(patsubst labs/%/check,%,$(wildcard labs/*/check))

.PHONY: test-labs $(LABS:%=lab-%)

test-labs:
	@$(NEED) $(BUILD_PACKAGES) iverilog $(if $(shell command -v gnuplot),,gnuplot-nox)
	@$(SUBMAKE) $(LABS:%=lab-%)

$(LABS:%=lab-%): lab-%: $(MMULAB)
	@$(TEST_ENV) \
	    labs/solutions/prove $*

# A policy need not use every argument of a hook.
$(BUILD)/lint/labs/%.ok: WARNINGS += -Wno-unused-parameter
