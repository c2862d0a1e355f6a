# SPDX-License-Identifier: MIT
# One notification, which keeps the extras that it had the first time.
<activity a:name='.Main' a:exported='true'>ICON</activity>
<activity a:name='.Message'/>
<service a:name='.Mail'/>

class Main Activity
class Message Activity
method onCreate(@Bundle)V
	received v0 "id"
class Mail Service
method onCreate()V
	intent v0 Message
	flags v0 0x10008000
	computed v1
	extra v0 "id" v1
-	pending v0 getActivity 0 0x04000000
+	pending v0 getActivity 0 0x0c000000
	notify v0 1
