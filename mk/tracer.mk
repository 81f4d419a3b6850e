# The tracer's source is built into the program, which compiles it when it first traces a program.

TRACER_FILES := $(sort $(wildcard tracer/*.[ch])) tracer/build
GENERATED    += $(BUILD)/generated/tracer_sources.h

$(BUILD)/generated/tracer_sources.h: $(TRACER_FILES) tracer/. scripts/embed
	@mkdir -p $(@D)
	@scripts/embed $(TRACER_FILES) >$@

$(BUILD)/lint/tracer/%.ok: LANGUAGE += $(shell tracer/build --flags)
