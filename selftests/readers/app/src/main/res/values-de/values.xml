<!-- SPDX-License-Identifier: MIT -->
<resources>
  <string name="name">weltatlas</string>
</resources>
