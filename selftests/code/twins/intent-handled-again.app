# SPDX-License-Identifier: MIT
<activity a:name='.Main' a:exported='true'>ICON</activity>
<activity a:name='.Shelf'/>
<activity a:name='.Item'/>

class Main Activity
method onUserInteraction()V
	intent v0 Shelf
	extra v0 "id" "7"
	start v0
class Shelf Activity
method onCreate(@Bundle)V
+	if-nez p1, :done
	received v0 "id"
	if-eqz v0, :done
	intent v0 Item
	start v0
	:done
class Item Activity
