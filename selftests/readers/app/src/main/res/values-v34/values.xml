<!-- SPDX-License-Identifier: MIT -->
<resources>
  <integer name="routes">34</integer>
</resources>
