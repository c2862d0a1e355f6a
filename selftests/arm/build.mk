# SPDX-License-Identifier: MIT
#
# "make test-arm64" has a second make cross-build the guest, and runs it with this
# machine's tools. It also builds userspace for 32-bit ARM, which it does not run.

arm64-tests = $(filter-out %/tag_test,$(kselftests)) selftests/driver/tag_test

.PHONY: arm64-guest test-arm64
arm64-guest: | $(call need,vm-arm64)
	+$(Q)$(MAKE) $(if $(Q),-s) ARCH=arm64 all $(addprefix $(B)/arm64/,$(arm64-tests))

$(B)/test/kselftests-arm64.result: FORCE $(vm-run) arm64-guest
	$(Q)$(scripts)/run-suite $(basename $@) $(vm-run) --kernel arm64 --cpus 2 \
		$(addprefix --add $(B)/arm64/,$(arm64-tests)) \
		selftests/vm/run-kselftests $(notdir $(arm64-tests))

$(B)/test/scenarios-arm64.result: FORCE userspace vm arm64-guest
	$(Q)$(scripts)/run-suite $(basename $@) $(B)/bin/baton run --quiet --kernel arm64 $(scenarios)

$(B)/test/build-arm.result: FORCE | arm64-guest
	+$(Q)$(scripts)/run-suite $(basename $@) $(scripts)/as-test 'userspace builds for 32-bit ARM' \
		$(MAKE) ARCH=arm userspace

test-arm64: $(patsubst %,$(B)/test/%.result,kselftests-arm64 scenarios-arm64 build-arm)
	@$(scripts)/sum-results $^
