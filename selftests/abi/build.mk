# SPDX-License-Identifier: MIT

$(call suite,driver-abi,| $(call need,build),env CC='$(CC)' selftests/abi/check)

# The commit of release 0.1.0.
release := f869b9a

ifneq ($(filter 6.1,$(test-kernels)),)
$(call slow-suite,release,$(vm-run) kernel-6.1 $(B)/libexec/baton/counter, \
	env BATON_CACHE=$(cache) selftests/abi/release-test $(release) $(B)/release \
		$(kernels)/6.1/baton.ko $(vm-run) $(B)/libexec/baton/counter)
endif
