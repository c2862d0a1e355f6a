# SPDX-License-Identifier: MIT

screen-tests := selftests/screen

$(foreach p,bench client finger hand,$(call program,$(screen-tests)/$p,$(screen-tests)/$p.c))
$(foreach p,client hand,$(call drawing-program,$(screen-tests)/$p))
$(call drawing-folder,$(screen-tests))
uses-$(screen-tests)/bench.c += userspace/sdk/client

screen-guest = userspace vm screen jotter $(call need,terminal)

$(call slow-suite,screen,$(screen-guest) $(B)/$(screen-tests)/client, \
	$(B)/bin/baton run --quiet --screen $(wildcard $(screen-tests)/*.scn))
$(call slow-suite,screen-tools,$(screen-guest) $(vm-run) | $(call need,test browser), \
	$(screen-tests)/tools-test)
SCREEN_SEEDS ?= 1 20
$(call slow-suite,screen-monkey,$(screen-guest) $(B)/$(screen-tests)/client, \
	$(B)/bin/baton shell --screen --timeout 3600 --add $(B)/$(screen-tests)/client \
	--add selftests/lib/tap.sh \
	$(addprefix --add $(screen-tests)/,notes.xml video.xml viewer.xml monkey-guest) \
	./monkey-guest $(SCREEN_SEEDS))
$(call slow-suite,demo,demo-parts $(B)/$(screen-tests)/hand,$(screen-tests)/demo-test)
$(call slow-suite,touch,demo-parts $(B)/$(screen-tests)/finger, \
	$(B)/bin/baton shell --display none --add $(B)/$(screen-tests)/finger \
	--add $(kernels)/$(default-kernel)/modules/uinput.ko --add selftests/lib/tap.sh \
	$(addprefix --add $(screen-tests)/,notes.xml video.xml touch-guest) ./touch-guest)

# No suite calls these two: each makes a Debian, which needs root.
.PHONY: test-device test-chromium
test-device test-chromium: test-%: screen $(vm-run) $(B)/$(screen-tests)/hand modules-6.1 \
				   | $(call need,disk debian)
	+$(Q)$(MAKE) deb
	$(Q)BATON_SUITE_LIMIT=3600 $(scripts)/run-suite $(B)/test/$* \
		$(screen-tests)/device-test $(subst device,foot,$*) $(cache)
	@$(scripts)/sum-results $(B)/test/$*.result

bench-parts += screen

.PHONY: bench-screen
bench-screen: $(screen-guest) $(vm-run) kernel-$(BENCH_KERNEL) $(B)/$(screen-tests)/bench
	@mkdir -p $(B)/bench
	@echo 'bench: counting the instructions from a start to its first frame'
	$(Q)$(vm-run) --kernel $(BENCH_KERNEL) --system --screen --clock instructions --silence 600 \
		--add $(B)/$(screen-tests)/bench --add $(B)/examples/jotter \
		--add userspace/examples/jotter/jotter.xml --result $(B)/bench/screen.rows \
		$(screen-tests)/bench-guest >$(B)/bench/screen.log 2>&1 || \
		{ cat $(B)/bench/screen.log; exit 1; }
