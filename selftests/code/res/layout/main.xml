<!-- SPDX-License-Identifier: MIT -->
<!-- Its id is 0x7f020000. -->
<FrameLayout>
  <include layout="@layout/part"/>
</FrameLayout>
