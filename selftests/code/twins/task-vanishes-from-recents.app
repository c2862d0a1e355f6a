# SPDX-License-Identifier: MIT
<activity a:name='.Main' a:exported='true'>ICON</activity>
-<activity a:name='.Open' a:exported='true' a:excludeFromRecents='true'>LINK</activity>
+<activity a:name='.Open' a:exported='true' a:excludeFromRecents='true' a:taskAffinity=''>LINK</activity>
<activity a:name='.Page'/>

class Main Activity
class Open Activity
method onCreate(@Bundle)V
	intent v0 Page
	flags v0 0x10000000
	start v0
	finish
class Page Activity
