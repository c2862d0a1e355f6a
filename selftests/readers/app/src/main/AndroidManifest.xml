<?xml version="1.0" encoding="utf-8"?>
<!-- SPDX-License-Identifier: MIT -->
<!-- Uses each attribute that baton reads and Debian's aapt knows. -->
<manifest xmlns:android="http://schemas.android.com/apk/res/android"
    package="com.example.atlas">
  <uses-sdk android:minSdkVersion="26" android:targetSdkVersion="29"/>
  <permission android:name="com.example.atlas.EDIT" android:protectionLevel="signature|privileged"/>
  <uses-permission android:name="android.permission.CAMERA"/>
  <uses-permission android:name="android.permission.NFC" android:maxSdkVersion="28"/>
  <application android:theme="@style/Atlas">
    <activity android:name=".Map" android:exported="true" android:launchMode="singleTask"
        android:alwaysRetainTaskState="true" android:clearTaskOnLaunch="true"
        android:configChanges="orientation|screenSize" android:recreateOnConfigChanges="mcc"
        android:screenOrientation="sensorPortrait" android:lockTaskMode="if_whitelisted"
        android:persistableMode="persistAcrossReboots">
      <intent-filter>
        <action android:name="android.intent.action.MAIN"/>
        <category android:name="android.intent.category.LAUNCHER"/>
      </intent-filter>
      <intent-filter android:priority="-2">
        <action android:name="android.intent.action.VIEW"/>
        <data android:scheme="@string/scheme" android:host="@string/host" android:port="8080"/>
        <data android:path="/" android:pathPrefix="@string/prefix" android:pathPattern=".*\\.gpx"/>
        <data android:ssp="a" android:sspPrefix="b" android:sspPattern="c.*" android:mimeType="text/*"/>
      </intent-filter>
    </activity>
    <activity android:name="Route" android:taskAffinity="@string/affinity" android:process=":gps"
        android:allowTaskReparenting="true" android:autoRemoveFromRecents="true"
        android:documentLaunchMode="intoExisting" android:maxRecents="@integer/routes"
        android:excludeFromRecents="true" android:finishOnTaskLaunch="true"
        android:noHistory="@bool/yes" android:relinquishTaskIdentity="true"
        android:resumeWhilePausing="true" android:stateNotNeeded="true"
        android:permission="com.example.atlas.EDIT"/>
    <activity android:name=".Sheet" android:theme="@style/Atlas.Glass.Dim" android:taskAffinity=""/>
    <activity android:name=".Ask" android:theme="@style/Question"/>
    <activity android:name=".Page" android:theme="@style/Question.Full"/>
    <activity android:name=".Hop" android:theme="@android:style/Theme.NoDisplay"/>
    <activity-alias android:name=".Old" android:targetActivity=".Map" android:enabled="@bool/old"/>
  </application>
</manifest>
