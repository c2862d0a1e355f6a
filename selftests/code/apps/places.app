# SPDX-License-Identifier: MIT
# Starts that are made outside the activity's own callbacks.
<activity a:name='.Main' a:exported='true'>ICON</activity>
<activity a:name='.Second'/>
<activity a:name='.Clicked'/>
<activity a:name='.Helped'/>
<activity a:name='.Hosted'/>
<activity a:name='.About'/>
<activity a:name='.Named'/>
<activity a:name='.Routed'/>
<activity a:name='.Dead'/>
<service a:name='.Sync'/>

class Main Activity
method onCreate(@Bundle)V
	const v0, 0x7f020000
	invoke-virtual {p0, v0}, @Activity->setContentView(I)V
	new v0 Listener
	iput-object p0, v0, @Listener->owner:@Context
	invoke-virtual {v1, v0}, @View->setOnClickListener(@View$OnClickListener)V
	const-class v0, @Helped
	invoke-static {p0, v0}, @Helper->open(@Context@Class)V
	const-class v0, @Dead
	invoke-virtual {v0}, @Class->toString()@String
method namedInLayout(@View)V
	intent v0 Named
	start v0
method neverCalled()V
	intent v0 Dead
	start v0

class Second Activity
.field router:@Router
method onResume()V
	const-class v0, @Main
	invoke-static {p0, v0}, @Helper->open(@Context@Class)V
	iget-object v0, p0, @Second->router:@Router
	invoke-interface {v0, p0}, @Router->route(@Context)V

class Listener Object View$OnClickListener
.field owner:@Context
method onClick(@View)V
	iget-object v1, p0, @Listener->owner:@Context
	context v1
	intent v0 Clicked
	start v0

class Helper Object
method static open(@Context@Class)V
	intent v0 p1
	start v0

interface class Router Object
method abstract route(@Context)V

class InjectedRouter Object Router
method route(@Context)V
	context p1
	intent v0 Routed
	start v0

class Pane Fragment
method onStart()V
	const v0, 0x7f030000
	v1 = virtual {p0} @Fragment->getActivity()@Activity
	context v1
	intent v0 Hosted
	start v0

class Sync Service
method onCreate()V
	intent v0 Second
	pending v0 getActivity 7 0x0c000000
	notify v0 1

class Clicked Activity
class Helped Activity
class Hosted Activity
class About Activity
class Named Activity
class Routed Activity
class Dead Activity
