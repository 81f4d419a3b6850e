# The plain Verilog benches, under Icarus and under Verilator, and the lint of every variant.

RTL_SOURCES   := $(sort $(wildcard rtl/*.v))
BENCHES       := $(patsubst testbench/benches/%_bench.v,%,$(wildcard testbench/benches/*_bench.v))
BENCH_SOURCES := $(sort $(wildcard testbench/benches/*.v)) $(RTL_SOURCES)
BENCH_HEADERS := $(wildcard rtl/*.vh testbench/*.vh testbench/benches/*.vh)
BENCH_INCLUDE := -Irtl -Itestbench -Itestbench/benches

TEST_PACKAGES += iverilog yosys
TEST_TARGETS  += run-benches run-refusals

.PHONY: benches run-benches run-refusals lint-verilog

benches:
	@$(NEED) iverilog verilator g++ yosys
	@$(SUBMAKE) run-benches run-refusals

run-refusals:
	@testbench/benches/refusals $(BUILD)/benches

run-benches: $(BUILD)/benches/icarus.vvp $(BUILD)/benches/verilator/benches
	@testbench/benches/judge Icarus vvp -n $<
	@testbench/benches/judge Verilator $(BUILD)/benches/verilator/benches

# Each bench is a top-level module, and they run side by side.
$(BUILD)/benches/icarus.vvp: $(BENCH_SOURCES) $(BENCH_HEADERS)
	@echo "  IVL   $@"
	@mkdir -p $(@D)
	@iverilog -g2005 $(BENCH_INCLUDE) $(BENCHES:%=-s %_bench) -o $@ $(BENCH_SOURCES)

# The run takes milliseconds, so the C++ is not optimized. A bench ends when its clock stops.
# Verilator's makefile refuses to work in a folder with a space in its path, so it works in /tmp.
$(BUILD)/benches/verilator/benches: $(BENCH_SOURCES) $(BENCH_HEADERS) testbench/benches/main.cpp
	@echo "  VLT   $@"
	@mkdir -p $(@D)
	@work=$$(mktemp -d /tmp/mmulab-benches-XXXXXX) && trap 'rm -rf $$work' EXIT && \
	    cp testbench/benches/main.cpp $$work && \
	    MAKEFLAGS= verilator --cc --exe --build --timing --default-language 1364-2005 \
	    -Wno-lint -Wno-MULTITOP --unroll-count 1 --output-split 0 --prefix Vbenches \
	    --Mdir $$work -o $(@F) -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' $(BENCH_INCLUDE) \
	    $(BENCH_SOURCES) $$work/main.cpp >$@.log 2>&1 && cp $$work/$(@F) $@ || { cat $@.log; exit 1; }

# Turns a configuration, such as MODE=flat,PAGE_BITS=8, into NAME=VALUE words with names quoted.
comma := ,
verilog_names := MODE=% WALKER=% TLB_POLICY=%
verilog_settings = $(foreach setting,$(subst $(comma), ,$(1)),$(if \
    $(filter $(verilog_names),$(setting)),$(subst =,=\",$(setting))\",$(setting)))

EVERY_OPTION := L2_TLB_ENTRIES=8,L2_TLB_WAYS=2,WALK_CACHE_ENTRIES=2
SMALL_CACHE  := CACHE_BYTES=64,CACHE_WAYS=2,CACHE_LINE_BYTES=8
LINT_VARIANTS := \
    $(foreach mode,sv32 sv39 sv48 sv57 flat x86-32,MODE=$(mode) MODE=$(mode),WALKER=software \
        MODE=$(mode),$(EVERY_OPTION),$(SMALL_CACHE)) \
    $(foreach policy,lru fifo plru random,TLB_POLICY=$(policy),TLB_ENTRIES=1 \
        TLB_POLICY=$(policy),TLB_ENTRIES=9,TLB_WAYS=3 TLB_POLICY=$(policy),TLB_ENTRIES=1024) \
    TLB_ENTRIES=0 TLB_ENTRIES=0,WALKER=software,L2_TLB_ENTRIES=4 \
    TLB_ENTRIES=1024,TLB_WAYS=1,PAGE_BITS=21 \
    ASID_BITS=1 CACHE_BYTES=1 CACHE_BYTES=32768,CACHE_WAYS=8,CACHE_LINE_BYTES=64 \
    MODE=flat,PAGE_BITS=4,ADDRESS_BITS=64 MODE=flat,PAGE_BITS=30,ADDRESS_BITS=31 \
    MODE=registers,PAGE_BITS=13,ADDRESS_BITS=16 MODE=registers,ADDRESS_BITS=24,$(SMALL_CACHE) \
    MODE=base-limit MODE=base-limit,$(SMALL_CACHE)

lint-verilog:
	@echo "  LINT  rtl/ in $(words $(LINT_VARIANTS)) configurations"
	@$(foreach variant,$(LINT_VARIANTS),\
	    verilator --lint-only -Wall --default-language 1364-2005 -Irtl --top-module mmu \
	        $(addprefix -G,$(call verilog_settings,$(variant))) testbench/lint.vlt $(RTL_SOURCES) || \
	        { echo "in the configuration $(variant)"; status=1; };) exit $${status:-0}
