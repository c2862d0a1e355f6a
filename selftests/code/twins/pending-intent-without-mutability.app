# SPDX-License-Identifier: MIT
<activity a:name='.Main' a:exported='true'>ICON</activity>
<receiver a:name='.Alarm'/>

class Main Activity
method onResume()V
	intent v0 Alarm
	const v1, 0x08000000
+	sget v2, @Build$VERSION->SDK_INT:I
+	const v3, 23
+	if-lt v2, v3, :old
+	const v1, 0x0c000000
+	:old
	pending v0 getBroadcast 0 v1
class Alarm BroadcastReceiver
