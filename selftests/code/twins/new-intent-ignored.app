# SPDX-License-Identifier: MIT
<activity a:name='.Main' a:exported='true'>ICON</activity>
<activity a:name='.Chat' a:launchMode='singleTop'/>
<service a:name='.Push'/>

class Main Activity
class Chat Activity
method onCreate(@Bundle)V
	received v0 "id"
+method onNewIntent(@Intent)V
+	invoke-virtual {p0, p1}, @Activity->setIntent(@Intent)V
class Push Service
method onCreate()V
	intent v0 Chat
	computed v1
	extra v0 "id" v1
	pending v0 getActivity 0 0x0c000000
	notify v0 1
