<!-- SPDX-License-Identifier: MIT -->
<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="test.kiosk">
  <uses-permission android:name="com.baton.permission.LOCK_TASK"/>
  <application>
    <activity android:name=".Main" android:exported="true" android:launchMode="singleTask"
        android:persistableMode="persistAcrossReboots">
      <intent-filter>
        <action android:name="android.intent.action.MAIN"/>
        <category android:name="android.intent.category.LAUNCHER"/>
      </intent-filter>
      <intent-filter>
        <action android:name="post"/>
        <action android:name="lock"/>
        <action android:name="finish"/>
        <action android:name="unlock"/>
        <action android:name="trespass"/>
        <action android:name="quit"/>
      </intent-filter>
    </activity>
  </application>
</manifest>
