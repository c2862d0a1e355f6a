# SPDX-License-Identifier: MIT
<activity a:name='.Main' a:exported='true'>ICON LINK</activity>

class Main Activity
method onCreate(@Bundle)V
	v0 = virtual {p0} @Activity->isTaskRoot()Z
	if-nez v0, :done
+	v0 = virtual {p0} @Activity->getIntent()@Intent
+	v0 = virtual {v0} @Intent->getAction()@String
+	const-string v1, "android.intent.action.MAIN"
+	v0 = virtual {v1, v0} @String->equals(@Object)Z
+	if-eqz v0, :done
	finish
	:done
