# SPDX-License-Identifier: MIT

$(call program,bin/baton,userspace/tools/cli/main.c)
$(call program,libexec/baton/batch-player,userspace/tools/cli/batch/main.c)
