# SPDX-License-Identifier: MIT
<activity a:name='.Main' a:exported='true'>ICON</activity>
<activity a:name='.Call'/>
<service a:name='.Phone'/>
<receiver a:name='.Tapped'/>

class Main Activity
class Call Activity
class Phone Service
method onCreate()V
-	intent v0 Tapped
-	pending v0 getBroadcast 0 0x04000000
+	intent v0 Call
+	pending v0 getActivity 0 0x04000000
	notify v0 1
class Tapped BroadcastReceiver
method onReceive(@Context@Intent)V
	intent v0 Call
	flags v0 0x10000000
	start v0
