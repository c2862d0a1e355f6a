<!-- SPDX-License-Identifier: MIT -->
<manifest xmlns:android="http://schemas.android.com/apk/res/android"
    package="com.baton.notes">
  <uses-sdk android:targetSdkVersion="33"/>
  <application>
    <activity android:name=".List" android:exported="true">
      <intent-filter>
        <action android:name="android.intent.action.MAIN"/>
        <category android:name="android.intent.category.LAUNCHER"/>
      </intent-filter>
    </activity>
    <activity android:name=".Edit"/>
  </application>
</manifest>
