<!-- SPDX-License-Identifier: MIT -->
<manifest xmlns:android="http://schemas.android.com/apk/res/android"
    package="com.baton.jotter">
  <uses-sdk android:targetSdkVersion="33"/>
  <application android:label="Jotter">
    <activity android:name=".List" android:exported="true">
      <intent-filter>
        <action android:name="android.intent.action.MAIN"/>
        <category android:name="android.intent.category.LAUNCHER"/>
      </intent-filter>
    </activity>
    <activity android:name=".Edit"/>
    <activity android:name=".Confirm" android:theme="@android:style/Theme.Material.Dialog"/>
  </application>
</manifest>
