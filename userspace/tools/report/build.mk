# SPDX-License-Identifier: MIT

# The assembler embeds these, where the compiler's dependency files do not see.
$(foreach v,release asan fuzz,$(call objects,$v,userspace/tools/report/html.c)): \
	$(wildcard userspace/tools/report/page.*)
