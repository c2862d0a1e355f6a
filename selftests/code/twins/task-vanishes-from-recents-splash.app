# SPDX-License-Identifier: MIT
# The attribute is meant for the splash screen, and holds for the whole task.
-<activity a:name='.Splash' a:exported='true' a:excludeFromRecents='true'>ICON</activity>
+<activity a:name='.Splash' a:exported='true'>ICON</activity>
<activity a:name='.Main'/>

class Splash Activity
method onCreate(@Bundle)V
	intent v0 Main
	start v0
	finish
class Main Activity
