# SPDX-License-Identifier: MIT

driver-tests := $(patsubst %.c,%,$(wildcard selftests/driver/*_test.c))
$(foreach t,$(driver-tests),$(call program,$t,$t.c))

# Memory tags are arm64's, and the 32-bit half of compat_test is built for x86.
not-for-x86_64 := %/tag_test
not-for-arm64 := %/compat_test %/compat_test32
kselftests += $(filter-out $(not-for-$(ARCH)),$(driver-tests) selftests/driver/compat_test32)

# The harness defines functions without prototypes, compares signed with
# unsigned, and expands to far more code than is worth optimising.
kselftest-cflags = -isystem $(kselftest-headers) -Wno-missing-prototypes -Wno-sign-compare -O0 -g1
cflags-selftests/driver = $(kselftest-cflags)
$(call objects,release,$(driver-tests:=.c)): | $(need-linux-source)

# Debian has <asm/*.h>, which serve both widths, in the folder for 64 bits.
$(B)/selftests/driver/compat_test32: $(addprefix selftests/driver/,compat_test.c peer.c process.c) \
		$(wildcard selftests/driver/*.h uapi/linux/*.h) \
		| $(call need,build compat) $(need-linux-source)
	$(say) CC32 $@
	@mkdir -p $(@D)
	$(Q)$(CC) -m32 -static $(call cflags-for,$<) -idirafter /usr/include/x86_64-linux-gnu \
		-o $@ $(filter %.c,$^)
