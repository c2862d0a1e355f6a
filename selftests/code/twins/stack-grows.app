# SPDX-License-Identifier: MIT
<activity a:name='.Main' a:exported='true'>ICON</activity>
<activity a:name='.Cart'/>

class Main Activity
method onUserInteraction()V
	intent v0 Cart
	start v0
class Cart Activity
method onUserInteraction()V
	intent v0 Main
+	flags v0 0x24000000
	start v0
