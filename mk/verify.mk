# `mmulab verify` carries the vectors inside it.

GENERATED += $(BUILD)/generated/embedded_vectors.h

$(BUILD)/generated/embedded_vectors.h: testbench/open.vec scripts/embed
	@mkdir -p $(@D)
	@scripts/embed $< >$@
