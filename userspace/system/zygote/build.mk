# SPDX-License-Identifier: MIT

$(call program,libexec/baton/zygote,userspace/system/zygote/main.c)
