# SPDX-License-Identifier: MIT
# The shapes that R8 leaves.
<activity a:name='.Main' a:exported='true'>ICON</activity>
<activity a:name='.Other'/>
<activity a:name='.A'/>
<activity a:name='.B'/>
<activity a:name='.C'/>
<activity a:name='.D'/>
<activity a:name='.Picked'/>
<activity a:name='.Inlined'/>

class Main Activity
method onCreate(@Bundle)V
	new-instance v0, @a
	const v1, 0
	invoke-direct {v0, v1, p0}, @a-><init>(I@Object)V
# Two starts share their tail.
method onKeyUp(I@KeyEvent)Z
	if-eqz p1, :second
	const-class v1, @C
	goto :tail
	:second
	const-class v1, @D
	:tail
	intent v0 v1
	start v0
	return p1

class Other Activity
method onCreate(@Bundle)V
	new-instance v0, @a
	const v1, 1
	invoke-direct {v0, v1, p0}, @a-><init>(I@Object)V
method onResume()V
	intent v0 Picked
	invoke-static {v0}, @b->a(@Object)V

# Two lambdas in one class.
synthetic class a Object Runnable
.field final synthetic a:I
.field final synthetic b:@Object
method constructor <init>(I@Object)V
	iput p1, p0, @a->a:I
	iput-object p2, p0, @a->b:@Object
	invoke-direct {p0}, @Object-><init>()V
method run()V
	iget v0, p0, @a->a:I
	iget-object v1, p0, @a->b:@Object
	context v1
	packed-switch v0, :cases
	intent v0 B
	start v0
	return-void
	:first
	intent v0 A
	start v0
	return-void
	:cases
	.packed-switch 0
	:first
	.end packed-switch

# What is left of ActivityResultRegistry.
class b Object
method static a(@Object)V
	const-string v0, "androidx.activity.result.contract.extra.ACTIVITY_OPTIONS_BUNDLE"
	const v0, 1
	invoke-virtual {v1, p0, v0}, @Activity->startActivityForResult(@Intent,I)V

# A listener that was moved into a library, which nothing is seen to call.
class c Object Runnable
.field a:@Object
method run()V
	iget-object v1, p0, @c->a:@Object
	check-cast v1, @Other
	context v1
	intent v0 Inlined
	start v0

class A Activity
class B Activity
class C Activity
class D Activity
class Picked Activity
class Inlined Activity
