# SPDX-License-Identifier: MIT
<activity a:name='.Main' a:exported='true'>ICON</activity>
<activity a:name='.Pick'/>

class Main Activity
method onUserInteraction()V
	intent v0 Pick
-	flags v0 0x10000000
	start v0 1
class Pick Activity
method onUserInteraction()V
	const v0, -1
	invoke-virtual {p0, v0}, @Activity->setResult(I)V
