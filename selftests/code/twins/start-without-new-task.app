# SPDX-License-Identifier: MIT
uses SYSTEM_ALERT_WINDOW
<activity a:name='.Main' a:exported='true'>ICON</activity>
<activity a:name='.Ring'/>
<receiver a:name='.Boot' a:exported='true'><intent-filter><action a:name='android.intent.action.BOOT_COMPLETED'/></intent-filter></receiver>

class Main Activity
class Ring Activity
class Boot BroadcastReceiver
method onReceive(@Context@Intent)V
	intent v0 Ring
+	flags v0 0x10000000
	start v0
