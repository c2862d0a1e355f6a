<!-- SPDX-License-Identifier: MIT -->
<resources>
  <bool name="yes">false</bool>
</resources>
