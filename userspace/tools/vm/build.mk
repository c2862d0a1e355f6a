# SPDX-License-Identifier: MIT

$(call program,lib/baton/vm-init,userspace/tools/vm/init/main.c)
ldflags-lib/baton/vm-init = -static

$(B)/libexec/baton/guest-shell: userspace/tools/vm/guest-shell
	$(Q)install -D $< $@

# "vm" is all that a boot of the default kernel needs.
.PHONY: vm
vm: $(B)/lib/baton/vm-init $(B)/libexec/baton/guest-shell default-kernel
all: $(if $(default-kernel),vm)
