# SPDX-License-Identifier: MIT
#
# The suites that need no declaring, and the targets that run suites.
# Documentation/testing.rst says how results are counted.

# $1: name, $2: program
define unit-rules
$(call suite,unit-$1,$2,env CMOCKA_MESSAGE_OUTPUT=TAP $2)
.PHONY: unit-$1
unit-$1: $2
	$$(Q)$$<
endef

$(foreach t,$(unit-tests),$(eval $(call unit-rules,$(notdir $(t:_test=)),$(B)/asan/$t)))

# New inputs go to build/; selftests/fuzz/corpus/NAME has those to start from.
FUZZ_FLAGS ?= -seed=1 -runs=20000
fuzz-command = $(B)/fuzz/selftests/fuzz/$1_fuzz $(FUZZ_FLAGS) -artifact_prefix=$(B)/fuzz/$1- \
	$(B)/fuzz/corpus/$1 $(wildcard selftests/fuzz/corpus/$1)

$(B)/fuzz/corpus/%:
	@mkdir -p $@

fuzz-%: $(B)/fuzz/selftests/fuzz/%_fuzz | $(B)/fuzz/corpus/%
	$(Q)$(call fuzz-command,$*)

.PRECIOUS: $(B)/fuzz/corpus/%

$(foreach f,$(fuzzers:selftests/fuzz/%_fuzz=%), \
	$(call slow-suite,fuzz-$f,$(B)/fuzz/selftests/fuzz/$f_fuzz | $(B)/fuzz/corpus/$f, \
		$(scripts)/as-test fuzz-$f $(call fuzz-command,$f)))

# All the kselftests share one boot of each kernel.
ifneq ($(kselftests),)
$(foreach k,$(test-kernels), \
	$(call suite,kselftests-$k,$(vm-run) kernel-$k $(addprefix $(B)/,$(kselftests)), \
		$(vm-run) --kernel $k --cpus 2 $(addprefix --add $(B)/,$(kselftests)) \
			selftests/vm/run-kselftests $(notdir $(kselftests))))
endif

scenarios := $(sort $(foreach f,$(filter selftests/scenarios%,$(folders)),$(wildcard $f/*.scn)))
scenarios += $(tour)
$(call suite,scenarios-sim,userspace,$(B)/bin/baton run --quiet --sim $(scenarios))
$(foreach k,$(test-kernels), \
	$(call suite,scenarios-$k,userspace vm kernel-$k, \
		$(B)/bin/baton run --quiet --kernel $k $(scenarios)))

results = $(patsubst %,$(B)/test/%.result,$1)

define suite-rules
$(call results,$1): FORCE $(needs-of-$1)
	$$(Q)$(scripts)/run-suite $(B)/test/$1 $$(command-of-$1)

.PHONY: test-$1
test-$1: $(call results,$1)
	@$(scripts)/sum-results $$^
endef

ifneq ($(words $(suites) $(slow-suites)),$(words $(sort $(suites) $(slow-suites))))
$(error Two suites have the same name, among: $(suites) $(slow-suites))
endif
$(foreach s,$(suites) $(slow-suites),$(eval $(call suite-rules,$s)))

.PHONY: test test-unit test-slow
test: $(call results,$(suites))
test-unit: $(call results,$(filter unit-%,$(suites)))
test-slow: $(call results,$(slow-suites))
test test-unit test-slow:
	@$(scripts)/sum-results $^
