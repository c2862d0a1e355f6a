<!-- SPDX-License-Identifier: MIT -->
<resources>
  <string name="scheme">@string/name</string>
  <string name="name">atlas</string>
  <string name="host">  bücher.example </string>
  <string name="prefix">"/a  b"/it\'s/\u00e9</string>
  <string name="affinity">com.example.routes</string>
  <integer name="routes">3</integer>
  <bool name="yes">true</bool>
  <bool name="old">true</bool>
  <style name="Atlas" parent="android:Theme.Material.Light"/>
  <style name="Atlas.Glass">
    <item name="android:windowIsTranslucent">@bool/yes</item>
  </style>
  <style name="Atlas.Glass.Dim"/>
  <style name="Question" parent="@android:style/Theme.Material.Dialog.Alert"/>
  <style name="Question.Full">
    <item name="android:windowIsFloating">false</item>
  </style>
</resources>
