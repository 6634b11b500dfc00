# make fuzz         each parser under libFuzzer, ASan and UBSan for FUZZ_SECONDS; installs clang
# make fuzz-dimacs  one of them. An input that fails is kept in build/fuzz/.
FUZZ_SECONDS ?= 120
FUZZ_TARGETS := dimacs dimacs-binary td metis chaco adjlist multiline-adjlist matrix graph6 mtx \
                graphml edgelist intervals bed swf solution weights auto answer
FUZZ_BUILD := $(BUILD)/fuzz
FUZZ_SOURCES := tests/fuzz/fuzz_files.c $(call files_in,core/io core/util,*.c) core/graph/graph.c
ANSWER_SOURCES := tests/fuzz/fuzz_answer.c experiments/workers/answer.c experiments/workers/trace.c \
                  $(call files_in,core/util,*.c) core/io/text/words.c
FUZZ_FLAGS := -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all
FUZZ_LIMITS := -include tests/fuzz/small_limits.h

.PHONY: fuzz $(FUZZ_TARGETS:%=fuzz-%)
fuzz: $(FUZZ_TARGETS:%=fuzz-%)

fuzz-answer: $(FUZZ_BUILD)/answer-fuzzer
$(filter-out fuzz-answer,$(FUZZ_TARGETS:%=fuzz-%)): $(FUZZ_BUILD)/fuzzer
$(FUZZ_TARGETS:%=fuzz-%): fuzz-%:
	@mkdir -p $(FUZZ_BUILD)/corpus/$* && ln -f $^ $(FUZZ_BUILD)/$@
	@cp tests/fuzz/seeds/$(if $(filter auto,$*),,$*.)* $(FUZZ_BUILD)/corpus/$*
	@$(FUZZ_BUILD)/$@ -max_total_time=$(FUZZ_SECONDS) -max_len=2048 -timeout=60 \
	    -dict=tests/fuzz/words.dict -artifact_prefix=$(FUZZ_BUILD)/$*- $(FUZZ_BUILD)/corpus/$* \
	    2> $(FUZZ_BUILD)/$*.log || { tail -n 40 $(FUZZ_BUILD)/$*.log; exit 1; }
	@echo "$*: $$(tail -n 1 $(FUZZ_BUILD)/$*.log)"

$(FUZZ_BUILD)/fuzzer: $(FUZZ_SOURCES:%.c=$(FUZZ_BUILD)/%.o)
$(FUZZ_BUILD)/answer-fuzzer: $(ANSWER_SOURCES:%.c=$(FUZZ_BUILD)/%.o)
$(FUZZ_BUILD)/fuzzer $(FUZZ_BUILD)/answer-fuzzer:
	clang $(FUZZ_FLAGS) -o $@ $^ -ljansson -lutf8proc -lexpat -lz -lm

# core/util needs no limits, and its feature macros must come before any header.
$(FUZZ_BUILD)/core/util/%.o: FUZZ_LIMITS :=
$(FUZZ_BUILD)/%.o: %.c | packages-FUZZ
	@mkdir -p $(@D)
	clang $(LANGUAGE) $(FUZZ_FLAGS) $(FUZZ_LIMITS) -MMD -MP -c -o $@ $<

-include $(call files_in,$(FUZZ_BUILD),*.d)
