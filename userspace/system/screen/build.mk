# SPDX-License-Identifier: MIT
#
# "make screen" installs what the screen needs, and builds it. From then on
# "make" keeps it up to date; until then nothing here costs anything.

screen := lib/baton/screen
screen-programs := $(addprefix $(screen)/,baton-screen card gate)

$(call program,$(screen)/baton-screen,userspace/system/screen/main.c)
$(call program,$(screen)/card,userspace/system/card/main.c)
$(call program,$(screen)/gate,userspace/system/gate/main.c)

$(foreach f,canvas card screen,$(call drawing-folder,userspace/system/$f))
$(foreach p,baton-screen card,$(call drawing-program,$(screen)/$p))

.PHONY: screen
screen: $(addprefix $(B)/,$(screen-programs)) | $(call need,screen-run)

has-screen := $(if $(cross),,$(wildcard $(B)/$(screen))$(filter screen,$(MAKECMDGOALS)))
all: $(if $(has-screen),screen)
