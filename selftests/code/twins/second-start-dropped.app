# SPDX-License-Identifier: MIT
<activity a:name='.Main' a:exported='true'>ICON</activity>
<activity a:name='.Ticket'/>
<service a:name='.Tiles' a:permission='android.permission.BIND_QUICK_SETTINGS_TILE'/>

class Main Activity
class Ticket Activity
method onCreate(@Bundle)V
	received v0 "id"
class Tiles Service
method onClick()V
	intent v0 Ticket
	computed v1
	extra v0 "id" v1
-	flags v0 0x10000000
+	flags v0 0x14000000
	start v0
