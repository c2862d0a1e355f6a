<!-- SPDX-License-Identifier: MIT -->
<manifest xmlns:android="http://schemas.android.com/apk/res/android"
    package="com.example.mail">
  <uses-sdk android:targetSdkVersion="33"/>
  <application android:label="Mail">
    <activity android:name=".Inbox" android:exported="true">
      <intent-filter>
        <action android:name="android.intent.action.MAIN"/>
        <category android:name="android.intent.category.LAUNCHER"/>
      </intent-filter>
    </activity>
    <activity android:name=".Compose" android:exported="true"/>
  </application>
</manifest>
