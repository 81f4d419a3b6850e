# These test the tests, with the faults of testbench/mutants/faults.txt: `make mutants` the benches,
# and `make verify-mutants` the command. FAULTS='^walker' picks some.

.PHONY: mutants verify-mutants

mutants:
	@$(NEED) iverilog
	@testbench/mutants/plant benches $(BUILD)/mutants $(JOBS) '$(FAULTS)'

verify-mutants:
	@$(NEED) $(RUN_PACKAGES)
	@$(SUBMAKE) all
	@$(TEST_ENV) testbench/mutants/plant verify $(BUILD)/verify-mutants $(JOBS) '$(FAULTS)'
