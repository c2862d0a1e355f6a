# SPDX-License-Identifier: MIT
# Two notifications, of which the first opens the second's message.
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
	extra v0 "id" "one"
	pending v0 getActivity 0 0x0c000000
	notify v0 1
	intent v0 Message
	flags v0 0x10008000
	extra v0 "id" "two"
-	pending v0 getActivity 0 0x0c000000
+	pending v0 getActivity 1 0x0c000000
	notify v0 2
