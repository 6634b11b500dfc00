# make bench-runner   what the runner itself costs; RUNS=N for another size than 100,000
# make test-slurm     scripts/slurm.sh on a private one-node Slurm; needs root
.PHONY: bench-runner test-slurm

bench-runner: $(PROGRAM) $(BUILD)/bench/fork_wait $(BUILD)/bench/trace_cost
	@$(PYTHON) scripts/bench/runner.py $(abspath $^) $(RUNS)

# Linked with the C library alone, so that its forks are as cheap as can be.
$(BUILD)/bench/fork_wait: scripts/bench/fork_wait.c
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -o $@ $<

test-slurm: $(PROGRAM)
	@tests/scripts/one_node_slurm.sh $(abspath $(PROGRAM))

# Otherwise each run's process would look up the C library's functions anew, inside its timing.
PROGRAM_LIBS += -Wl,-z,now
