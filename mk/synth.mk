# `make synth MODE=sv39 TLB=16 [TIED=1]` is `mmulab synth` in the Verilog's own terms. SET gives
# any other parameters of rtl/mmu.v, as in SET=TLB_WAYS=4,TLB_POLICY=plru.

# The program carries the modules that go around the MMU.
SYNTH_WRAPPERS := $(sort $(wildcard testbench/synth/*.v testbench/mmu_*.vh))
GENERATED      += $(BUILD)/generated/embedded_wrappers.h
TEST_PACKAGES  += yosys nextpnr-ice40

$(BUILD)/generated/embedded_wrappers.h: $(SYNTH_WRAPPERS) scripts/embed
	@mkdir -p $(@D)
	@scripts/embed $(SYNTH_WRAPPERS) >$@

.PHONY: synth synth-limits

# Only the command line counts: the environment may use these short names for something else.
synth_option   = $(if $(filter command line,$(origin $(1))),$($(1)),$(2))
synth_settings = MODE=$(call synth_option,MODE,sv39) TLB_ENTRIES=$(call synth_option,TLB,16) \
                 TIED=$(call synth_option,TIED,0) $(call synth_option,SET)

synth:
	@$(NEED) $(BUILD_PACKAGES) yosys nextpnr-ice40
	@$(SUBMAKE) all >&2
	@mkdir -p $(BUILD)/synth
	@XDG_CACHE_HOME="$$(cd $(BUILD)/synth && pwd)" $(MMULAB) synth \
	    --set "$$(echo $(synth_settings) | tr ' ' ,)" >$(BUILD)/synth/last.txt
	@cat $(BUILD)/synth/last.txt
	@! grep -q 'does not fit' $(BUILD)/synth/last.txt

# Runs `make synth $(1)`, and fails unless its last line meets the awk condition $(2).
synth_meets = $(MAKE) --no-print-directory synth $(1) | awk -F '[ =]' \
    '{ print; lut4 = $$2; mhz = $$6 } END { exit !(mhz + 0 > 0 && $(2)) }' || \
    { echo "$(1) does not meet $(2)"; exit 1; }

synth-limits:
	@$(call synth_meets,MODE=sv39 TLB=16 TIED=1,lut4 < 1593)
	@$(call synth_meets,MODE=sv32 TLB=16,mhz >= 50)
