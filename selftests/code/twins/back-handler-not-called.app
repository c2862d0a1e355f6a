# SPDX-License-Identifier: MIT
target 36
<activity a:name='.Main' a:exported='true'>ICON</activity>

class Main Activity
-method onBackPressed()V
+method onStart()V
+	v0 = virtual {p0} @Activity->getOnBackInvokedDispatcher()@OnBackInvokedDispatcher
+	invoke-interface {v0, v1, v2}, @OnBackInvokedDispatcher->registerOnBackInvokedCallback(I@OnBackInvokedCallback)V
	invoke-virtual {p0}, @Activity->openOptionsMenu()V
