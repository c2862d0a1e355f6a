# SPDX-License-Identifier: MIT
<activity a:name='.Main' a:exported='true'>ICON</activity>
<activity a:name='.Ring'/>
<receiver a:name='.Boot' a:exported='true'><intent-filter><action a:name='android.intent.action.BOOT_COMPLETED'/></intent-filter></receiver>

class Main Activity
class Ring Activity
class Boot BroadcastReceiver
method onReceive(@Context@Intent)V
	intent v0 Ring
	flags v0 0x10000000
-	start v0
+	pending v0 getActivity 0 0x04000000
+	notify v0 1
