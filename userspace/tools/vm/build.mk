# SPDX-License-Identifier: MIT

$(call program,lib/baton/vm-init,userspace/tools/vm/init/main.c)
ldflags-lib/baton/vm-init = -static

$(B)/libexec/baton/guest-shell: userspace/tools/vm/guest-shell
	$(Q)install -D $< $@

# "vm" is all that a boot of the default kernel needs.
.PHONY: vm
vm: $(B)/lib/baton/vm-init $(B)/libexec/baton/guest-shell default-kernel
all: $(if $(default-kernel),vm)

# A cross-built guest becomes the kernel ARCH of this machine's VM. Its root/ has
# the programs and libraries that take the place of this machine's.
ifneq ($(and $(cross),$(default-kernel)),)
guest := $(dir $(B))lib/baton/kernels/$(ARCH)

.PHONY: guest
all: guest
guest: vm userspace
	$(Q)rm -rf $(guest) && mkdir -p $(guest)/root/sbin $(guest)/root/usr/lib
	$(Q)ln -sr $(kernels)/$(default-kernel)/* $(guest)
	$(Q)ln -sr $(B)/lib/baton/vm-init $(guest)/root/init
	$(Q)ln -sr $(B)/bin $(B)/libexec $(guest)/root/usr
	$(Q)ln -s $(sysroot)/bin/busybox $(guest)/root/sbin
	$(Q)find $(abspath $(B))/lib $(sysroot-libraries) -maxdepth 1 -regex '.*\.so\.[0-9.]*' \
		'(' -type l -o -regex '.*\.so\.[0-9]+' ')' -exec ln -sft $(guest)/root/usr/lib {} +
endif
