# SPDX-License-Identifier: MIT
target 34
<activity a:name='.Main' a:exported='true'>ICON</activity>

class Main Activity
method onResume()V
	intent v0 "x.USB_PERMISSION"
+	v1 = virtual {p0} @Context->getPackageName()@String
+	invoke-virtual {v0, v1}, @Intent->setPackage(@String)@Intent
	pending v0 getBroadcast 0 0x02000000
