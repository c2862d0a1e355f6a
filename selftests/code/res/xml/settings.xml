<!-- SPDX-License-Identifier: MIT -->
<!-- Its id is 0x7f030000. -->
<PreferenceScreen xmlns:android="http://schemas.android.com/apk/res/android">
  <Preference><intent android:targetPackage="x.places" android:targetClass="x.places.About"/></Preference>
  <Preference><intent android:targetPackage="x.other" android:targetClass="x.places.Dead"/></Preference>
</PreferenceScreen>
