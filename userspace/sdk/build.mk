# SPDX-License-Identifier: MIT
#
# The three shared libraries. NAME.map lists all that one exports, and the
# linker takes from the archives just what those functions need. build/ gets
# the headers too, so pkg-config works on it as on an installed tree.

sdk-libraries := ipc app manager
sdk-major := 0

sdk-description-ipc := Calls, one-way messages and a main loop over /dev/baton
sdk-description-app := Activities with the lifecycle and back stack of Android
sdk-description-manager := Drive and watch the activity manager
sdk-requires-app := baton-ipc

sdk-library = $(B)/lib/libbaton-$1.so.$(sdk-major)
sdk-archives = $(call archives,release,$(addprefix userspace/sdk/,$1 base))

$(call sdk-library,ipc): $(call sdk-archives,ipc)
$(call sdk-library,app): $(call sdk-archives,app protocol) $(call sdk-library,ipc)
$(call sdk-library,manager): $(call sdk-archives,client protocol) $(call sdk-library,ipc)

$(call sdk-library,%): userspace/sdk/%.map
	$(say) LD $@
	@mkdir -p $(@D)
	$(Q)$(CC) $(release-ldflags) -shared -o $@ -Wl,-soname,$(@F) -Wl,-z,defs \
		-Wl,--version-script=$< -Wl,-Bsymbolic-functions -Wl,-rpath,'$$ORIGIN' \
		$$(sed -n 's/^\t\(baton_.*\);/-Wl,--require-defined=\1/p' $<) \
		-Wl,--start-group $(filter %.a,$^) -Wl,--end-group \
		$(filter %.$(sdk-major),$^) $(common-libs)

$(B)/lib/libbaton-%.so: $(call sdk-library,%)
	$(Q)ln -sf $(<F) $@

$(B)/lib/pkgconfig/baton-%.pc: userspace/sdk/baton.pc.in userspace/sdk/build.mk Makefile
	@mkdir -p $(@D)
	$(Q)sed -e 's|@NAME@|$*|' -e 's|@VERSION@|$(VERSION)|' \
		-e 's|@DESCRIPTION@|$(sdk-description-$*)|' \
		-e 's|@REQUIRES@|$(sdk-requires-$*)|' $< >$@

$(B)/include/baton/%.h: userspace/sdk/include/baton/%.h
	$(Q)install -D -m 644 $< $@

.PHONY: sdk
sdk: $(foreach l,$(sdk-libraries),$(call sdk-library,$l) $(B)/lib/libbaton-$l.so \
		$(B)/lib/pkgconfig/baton-$l.pc) \
	$(patsubst userspace/sdk/%,$(B)/%,$(wildcard userspace/sdk/include/baton/*.h))
userspace: sdk
