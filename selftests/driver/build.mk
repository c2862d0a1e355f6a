# SPDX-License-Identifier: MIT

driver-tests := $(patsubst %.c,%,$(wildcard selftests/driver/*_test.c))
$(foreach t,$(driver-tests),$(call program,$t,$t.c))
kselftests += $(filter-out $(if $(filter arm64,$(ARCH)),,%/tag_test),$(driver-tests))
kselftests += selftests/driver/compat_test32

# The harness defines functions without prototypes, compares signed with
# unsigned, and expands to far more code than is worth optimising.
kselftest-cflags = -isystem $(kselftest-headers) -Wno-missing-prototypes -Wno-sign-compare -O0 -g1
cflags-selftests/driver = $(kselftest-cflags)
$(call objects,release,$(driver-tests:=.c)): | $(need-linux-source)

# Debian has x86's <asm/*.h>, which serve both widths, in the folder for 64 bits.
cc32-x86_64 = $(CC) -m32 -idirafter /usr/include/x86_64-linux-gnu
cc32-arm64 = arm-linux-gnueabihf-gcc
cc32-needs-x86_64 := compat
cc32-needs-arm64 := arm

$(B)/selftests/driver/compat_test32: $(addprefix selftests/driver/,compat_test.c peer.c process.c) \
		$(wildcard selftests/driver/*.h uapi/linux/*.h) \
		| $(call need,build $(cc32-needs-$(ARCH))) $(need-linux-source)
	$(say) CC32 $@
	@mkdir -p $(@D)
	$(Q)$(cc32-$(ARCH)) -static $(call cflags-for,$<) -o $@ $(filter %.c,$^)
