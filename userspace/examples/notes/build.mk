# SPDX-License-Identifier: MIT

notes := userspace/examples/notes

$(call program,libexec/baton/notes,$(notes)/terminal.c)
$(call program,libexec/baton/notes-app,$(notes)/notes.c $(notes)/screen.c)
uses-$(notes)/terminal.c += userspace/sdk/client

userspace: $(B)/libexec/baton/notes.xml
$(B)/libexec/baton/notes.xml: $(notes)/notes.xml
	$(Q)install -D -m 644 $< $@
