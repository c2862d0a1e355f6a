# SPDX-License-Identifier: MIT
<activity a:name='.Main' a:exported='true'>ICON</activity>
<activity a:name='.Shelf' a:exported='true'>LINK</activity>
<activity a:name='.Item'/>

class Main Activity
class Shelf Activity
method onCreate(@Bundle)V
	if-nez p1, :done
	v0 = virtual {p0} @Activity->getIntent()@Intent
+	v1 = virtual {v0} @Intent->getFlags()I
+	const v2, 0x100000
+	and-int/2addr v1, v2
+	if-nez v1, :done
	v0 = virtual {v0} @Intent->getData()@Uri
	if-eqz v0, :done
	intent v0 Item
	start v0
	:done
class Item Activity
