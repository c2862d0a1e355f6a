# SPDX-License-Identifier: MIT

code-apps := $(B)/selftests/code/apps
code-sources := $(wildcard $(addprefix selftests/code/,build-apps expand.awk */*.app res/*/*))

$(code-apps)/complete: $(code-sources) | $(call need,test)
	$(say) APK $(@D)
	$(Q)selftests/code/build-apps $(@D)

$(call suite,starts,$(B)/bin/baton $(code-apps)/complete, \
	selftests/code/starts-test $(B)/bin/baton $(code-apps))
$(call suite,twins,$(B)/bin/baton $(code-apps)/complete, \
	selftests/code/twins-test $(B)/bin/baton $(code-apps) --sim)
$(call slow-suite,starts-asan,$(B)/asan/bin/baton $(code-apps)/complete, \
	selftests/code/starts-test $(B)/asan/bin/baton $(code-apps))
$(call slow-suite,twins-driver,userspace vm $(code-apps)/complete, \
	selftests/code/twins-test $(B)/bin/baton $(code-apps))

# The fuzzer of DEX files starts from the code of those apps.
$(B)/fuzz/corpus/dex: $(code-apps)/complete
	$(Q)mkdir -p $@ && cp $(code-apps)/classes.dex $@ && touch $@
