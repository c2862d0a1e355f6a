# SPDX-License-Identifier: MIT

$(call suite,model,userspace,selftests/model/model-test $(B))
