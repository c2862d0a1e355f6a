<!-- SPDX-License-Identifier: MIT -->
<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="com.example.notes">
  <!-- The cards' colours: List and Sheet 6a1b9a, Edit 1565c0, Ask 4e342e, Wide c62828. -->
  <uses-sdk android:targetSdkVersion="33"/>
  <application android:label="Notes">
    <activity android:name=".List" android:exported="true">
      <intent-filter>
        <action android:name="android.intent.action.MAIN"/>
        <category android:name="android.intent.category.LAUNCHER"/>
      </intent-filter>
    </activity>
    <activity android:name=".Edit"/>
    <activity android:name=".Ask" android:theme="@android:style/Theme.Dialog"/>
    <activity android:name=".Sheet" android:theme="@android:style/Theme.Translucent"/>
    <activity android:name=".Wide" android:screenOrientation="landscape"/>
  </application>
</manifest>
