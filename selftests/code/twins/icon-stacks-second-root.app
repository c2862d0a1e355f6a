# SPDX-License-Identifier: MIT
<activity a:name='.Main' a:exported='true'>ICON LINK</activity>

class Main Activity
method onCreate(@Bundle)V
+	v0 = virtual {p0} @Activity->isTaskRoot()Z
+	if-nez v0, :done
+	v0 = virtual {p0} @Activity->getIntent()@Intent
+	const-string v1, "android.intent.category.LAUNCHER"
+	v0 = virtual {v0, v1} @Intent->hasCategory(@String)Z
+	if-eqz v0, :done
+	finish
+	:done
