<!-- SPDX-License-Identifier: MIT -->
<resources>
  <bool name="old">false</bool>
</resources>
