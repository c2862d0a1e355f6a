# SPDX-License-Identifier: MIT

$(call suite,help,userspace,selftests/dist/help-test)
$(call suite,links,,selftests/dist/links-test)
$(call slow-suite,packaging,kernels | $(call need,build deb dist), \
	selftests/dist/install-test $(cache) $(KERNELS))
$(call slow-suite,systemd,userspace vm $(vm-run) | $(call need,dist), \
	env VERSION=$(VERSION) selftests/dist/systemd-test $(vm-run))
