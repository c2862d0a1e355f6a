# SPDX-License-Identifier: MIT
target 34
<activity a:name='.Main' a:exported='true'>ICON</activity>
<activity a:name='.Help' a:exported='false'><intent-filter><action a:name='x.HELP'/>
<category a:name='android.intent.category.DEFAULT'/></intent-filter></activity>

class Main Activity
method onUserInteraction()V
	intent v0 "x.HELP"
+	v1 = virtual {p0} @Context->getPackageName()@String
+	invoke-virtual {v0, v1}, @Intent->setPackage(@String)@Intent
	start v0
class Help Activity
