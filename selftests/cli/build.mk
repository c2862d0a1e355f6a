# SPDX-License-Identifier: MIT

$(call program,selftests/random-scenario,selftests/cli/random-scenario.c)

$(call suite,run,userspace vm | $(call need,test),selftests/cli/run-test $(B)/bin/baton)
$(call suite,releases,userspace vm | $(call need,test),selftests/cli/releases-test $(B)/bin/baton)

# For a long run: make test-compare FIRST_SEED=1000 SEEDS=500
FIRST_SEED ?= 1
SEEDS ?= 10
$(call suite,compare,userspace vm $(B)/selftests/random-scenario | $(call need,test), \
	selftests/cli/compare-places $(B) $(FIRST_SEED) $(SEEDS) 60)

$(call slow-suite,report,userspace vm | $(call need,test browser), \
	selftests/cli/report-test $(B)/bin/baton $(B)/screenshots)
