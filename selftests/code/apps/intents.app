# SPDX-License-Identifier: MIT
# What goes into an intent, and what is around a start.
<activity a:name='.Main' a:exported='true'>ICON</activity>
<activity a:name='.Flagged'/>
<activity a:name='.Kept'/>
<activity a:name='.Named'/>
<activity a:name='.Listed'/>
<activity a:name='.Guarded'/>
<activity a:name='.Maybe'/>
<activity a:name='.New'/>
<activity a:name='.Old'/>
<activity a:name='.Asked'/>
<activity a:name='.Parent'/>
<activity a:name='.Filtered' a:exported='true'><intent-filter><action a:name='x.SHOW'/>
<category a:name='android.intent.category.DEFAULT'/></intent-filter></activity>

class Main Activity
.field kept:@Intent
method onCreate(@Bundle)V
	intent v0 Kept
	iput-object v0, p0, @Main->kept:@Intent
	iget-object v0, p0, @Main->kept:@Intent
	flags v0 0x20000000
	if-nez p1, :done
	v1 = virtual {p0} @Activity->isTaskRoot()Z
	if-eqz v1, :done
	v1 = virtual {p0} @Main->isFromHistory()Z
	if-nez v1, :done
	intent v0 Guarded
	start v0
	:done
method isFromHistory()Z
	v0 = virtual {p0} @Activity->getIntent()@Intent
	v0 = virtual {v0} @Intent->getFlags()I
	const v1, 0x100000
	and-int/2addr v0, v1
	const v1, 0
	if-eqz v0, :no
	const v1, 1
	:no
	return v1
method static dress(@Intent)V
	flags p0 0x04000000
	extra p0 "it's" "a\"b"
method onStart()V
	intent v0 Flagged
	invoke-static {v0}, @Main->dress(@Intent)V
	computed v1
	extra v0 "id" v1
	start v0 5
	finish
method onResume()V
	iget-object v0, p0, @Main->kept:@Intent
	start v0
	new v1 StringBuilder
	v2 = virtual {p0} @Context->getPackageName()@String
	invoke-virtual {v1, v2}, @StringBuilder->append(@String)@StringBuilder
	const-string v3, ".Named"
	invoke-virtual {v1, v3}, @StringBuilder->append(@String)@StringBuilder
	v1 = virtual {v1} @StringBuilder->toString()@String
	new v0 Intent
	invoke-virtual {v0, v2, v1}, @Intent->setClassName(@String@String)@Intent
	start v0
	intent v0 "x.SHOW"
	start v0
	intent v0 "x.ELSEWHERE"
	start v0
method onRestart()V
	new v1 ArrayList
	const-class v0, @Listed
	invoke-interface {v1, v0}, @List->add(@Object)Z
	v1 = interface {v1, v2} @List->get(I)@Object
	intent v0 v1
	start v0
	sget v1, @Build$VERSION->SDK_INT:I
	const v2, 26
	const-class v3, @New
	if-ge v1, v2, :chosen
	const-class v3, @Old
	:chosen
	intent v0 v3
	start v0
	intent v0 Asked
	invoke-virtual {v4, v0}, @ActivityResultLauncher->launch(@Object)V
	v1 = static {p0} @TaskStackBuilder->create(@Context)@TaskStackBuilder
	intent v0 Parent
	invoke-virtual {v1, v0}, @TaskStackBuilder->addNextIntentWithParentStack(@Intent)@TaskStackBuilder
	const v2, 0x04000000
	const v3, 3
	invoke-virtual {v1, v3, v2}, @TaskStackBuilder->getPendingIntent(II)@PendingIntent
method onTrimMemory(I)V
	intent v0 Maybe
	start v0
	if-eqz p1, :stay
	finish
	:stay
method onLowMemory()V
	computed v1
	v1 = static {v1} @Class->forName(@String)@Class
	intent v0 v1
	start v0

class Flagged Activity
class Kept Activity
class Named Activity
class Listed Activity
class Guarded Activity
class Maybe Activity
class New Activity
class Old Activity
class Asked Activity
class Parent Activity
class Filtered Activity
