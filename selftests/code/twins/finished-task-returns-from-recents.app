# SPDX-License-Identifier: MIT
<activity a:name='.Main' a:exported='true'>ICON</activity>
-<activity a:name='.Save' a:exported='true' a:taskAffinity='x.save'>LINK</activity>
+<activity a:name='.Save' a:exported='true' a:taskAffinity='x.save' a:excludeFromRecents='true'>LINK</activity>

class Main Activity
class Save Activity
method onCreate(@Bundle)V
	received v0 "id"
	finish
