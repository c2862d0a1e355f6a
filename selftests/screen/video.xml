<!-- SPDX-License-Identifier: MIT -->
<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="com.example.video">
  <!-- The card's colour is 00838f. The label would be markup, or commands, if it were not text. -->
  <uses-sdk android:targetSdkVersion="33"/>
  <application android:label="Video &lt;b&gt;]; exit; [&amp;">
    <activity android:name=".Player" android:exported="true"
        android:supportsPictureInPicture="true">
      <intent-filter>
        <action android:name="android.intent.action.MAIN"/>
        <category android:name="android.intent.category.LAUNCHER"/>
      </intent-filter>
    </activity>
  </application>
</manifest>
