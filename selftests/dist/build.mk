# SPDX-License-Identifier: MIT

$(call suite,help,userspace,selftests/dist/help-test)
$(call suite,links,,selftests/dist/links-test)
$(call slow-suite,packaging,kernels | $(call need,build deb dist), \
	selftests/dist/install-test $(cache) $(KERNELS))
$(call slow-suite,systemd,userspace vm $(vm-run) $(B)/selftests/kiosk/till | $(call need,dist), \
	env VERSION=$(VERSION) selftests/dist/systemd-test $(vm-run) $(B)/selftests/kiosk/till)

# No suite calls this: without KVM, DKMS alone takes a quarter of an hour.
.PHONY: test-upgrade
test-upgrade: deb $(vm-run) $(B)/selftests/kiosk/till modules-6.1 | $(call need,disk debian)
	$(Q)BATON_SUITE_LIMIT=5400 $(scripts)/run-suite $(B)/test/upgrade \
		selftests/dist/upgrade-test $(vm-run) $(cache) \
		$(release) $(B)/release $(B)/deb $(B)/selftests/kiosk/till
	@$(scripts)/sum-results $(B)/test/upgrade.result
