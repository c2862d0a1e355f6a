<!-- SPDX-License-Identifier: MIT -->
<fragment xmlns:android="http://schemas.android.com/apk/res/android" android:name="x.places.Pane"/>
