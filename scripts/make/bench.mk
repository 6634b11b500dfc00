# make bench   the survey, and chordbench beside HiGHS, SCIP, CBC, glpsol and igraph, which it installs
# BENCH passes arguments, as in BENCH='survey --sample 200 --seed fresh'.
.PHONY: bench

# Debian's own Python is the one that sees python3-scipy.
BENCH_PYTHON ?= $(firstword $(wildcard /usr/bin/python3) $(PYTHON))

# A Python with the native HiGHS and SCIP. Unless it is given, micromamba installs one, if it is there.
PEERS_INSTALLED := $(abspath $(BUILD))/bench/peers/bin/python
CHORDBENCH_PEERS ?= $(if $(shell command -v micromamba),$(PEERS_INSTALLED))

bench: $(PROGRAM) $(SHARED_LIBRARY) packages-BENCH
	@$(MAKE) -s $(BUILD)/bench/recognize $(BUILD)/bench/read_graph $(BUILD)/bench/edge_model \
	    $(filter $(PEERS_INSTALLED),$(CHORDBENCH_PEERS)) >&2
	@CHORDBENCH_PEERS=$(CHORDBENCH_PEERS) CHORDBENCH_LIBRARY=$(abspath $(SHARED_LIBRARY)) \
	    $(BENCH_PYTHON) -B scripts/bench/bench.py $(abspath $(PROGRAM)) $(BENCH)

$(PEERS_INSTALLED):
	micromamba create -q -y -p $(@:/bin/python=) -c conda-forge highspy=1.15 scip=10.0 pyscipopt

$(BUILD)/bench/recognize: PEER_LIBS := -ligraph
$(BUILD)/bench/%: $(BUILD)/obj/scripts/bench/%.o $(INTERNAL)
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(PEER_LIBS) $(PROGRAM_LIBS)
