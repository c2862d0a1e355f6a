# SPDX-License-Identifier: MIT

$(call program,libexec/baton/example,userspace/examples/example/example.c)

userspace: $(B)/libexec/baton/example.xml
$(B)/libexec/baton/example.xml: userspace/examples/example/example.xml
	$(Q)install -D -m 644 $< $@
