# SPDX-License-Identifier: MIT
#
# awk -v dir=DIR -v package=NAME [-v side=SIGN] -f expand.awk FILE.app
#
# Writes an app's manifest, and its classes in smali, into DIR. A line that
# begins with "-" or "+" counts only for that side, so one file holds a pair of
# twins as a diff would. A line is one of:
#
#	<...>			part of the <application>; ICON and LINK are filters
#	target N		the target SDK
#	uses PERMISSION
#	application ATTRIBUTES
#	class NAME SUPER [INTERFACE]...	with a constructor, unless it is "synthetic class"
#	method [static] NAME(TYPES)TYPE	it returns at its end, and has v0 to v7
#	one of the macros below, or else plain smali
#
# @Name is a type: one of Android's if it is listed here, or else the app's.
# A comma parts it from a letter that follows: (@Intent,I).
# Each instruction has the line of FILE.app as its source line.

function type(name)
{
	return "L" (name in android ? android[name] : path) "/" name ";"
}

function emit(text,    done)
{
	while (match(text, /@[A-Za-z][A-Za-z0-9$]*/)) {
		done = done substr(text, 1, RSTART - 1) type(substr(text, RSTART + 1, RLENGTH - 1))
		text = substr(text, RSTART + RLENGTH)
		sub(/^,/, text ~ /^,[IZJ]/ ? "" : ",", text)
	}
	print done text >smali
}

function call(how, registers, method, result)
{
	emit("invoke-" how " {" registers "}, " method)
	if (result != "")
		emit("move-result" (method ~ /\)[@L[]/ ? "-object " : " ") result)
}

# A register, or a constant that is put into v7.
function operand(word)
{
	if (word ~ /^[vp][0-9]$/)
		return word
	emit((word ~ /^"/ ? "const-string" : "const") " v7, " word)
	return "v7"
}

function end_method()
{
	if (returns != "")
		emit((returns == "V" ? "return-void" : "") "\n.end method")
	returns = ""
}

function known(folder, names,    list, i)
{
	for (i = split(names, list); i; i--)
		android[list[i]] = folder
}

BEGIN {
	path = package
	gsub(/\./, "/", path)
	manifest = dir "/AndroidManifest.xml"
	target = 33
	known("java/lang", "Object String StringBuilder Class Runnable System")
	known("java/util", "ArrayList List")
	known("android/app", "Activity Service Application Fragment PendingIntent TaskStackBuilder")
	known("android/app", "Notification Notification$Builder NotificationManager AlarmManager")
	known("android/content", "Context Intent ComponentName BroadcastReceiver")
	known("android/net", "Uri")
	known("android/os", "Bundle Build$VERSION Handler")
	known("android/view", "View View$OnClickListener KeyEvent")
	known("android/widget", "RemoteViews")
	known("android/window", "OnBackInvokedDispatcher OnBackInvokedCallback")
	known("androidx/activity/result", "ActivityResultLauncher")
	filter = "<intent-filter><action a:name='android.intent.action.%s'/>"
	filter = filter "<category a:name='android.intent.category.%s'/>%s</intent-filter>"
	icon = sprintf(filter, "MAIN", "LAUNCHER", "")
	link = sprintf(filter, "VIEW", "DEFAULT", "<data a:scheme='example'/>")
}

/^[-+]/ {
	if (substr($0, 1, 1) != side)
		next
	$0 = substr($0, 2)
}

/^[ \t]*(#|$)/ { next }
$1 ~ /^</ { sub(/ICON/, icon); sub(/LINK/, link); body = body $0 "\n"; next }
$1 == "target" { target = $2; next }
$1 == "uses" { head = head "<uses-permission a:name='android.permission." $2 "'/>"; next }
$1 == "application" { $1 = ""; attributes = $0; next }

$1 == "class" || $2 == "class" {
	end_method()
	access = $1 == "class" ? "" : $1 == "interface" ? "interface abstract" : $1
	sub(/^([a-z]+ )?class /, "")
	smali = dir "/" $1 ".smali"
	emit(".class public " access " @" $1 "\n.super @" $2 "\n.source \"" $1 ".java\"")
	for (i = 3; i <= NF; i++)
		emit(".implements @" $i)
	if (access != "")
		next
	emit(".method public constructor <init>()V\n.locals 0")
	emit("invoke-direct {p0}, @" $2 "-><init>()V\nreturn-void\n.end method")
	next
}

$1 == "method" {
	end_method()
	$1 = ""
	emit(".method public" $0)
	if ($0 ~ /abstract/) {
		emit(".end method")
		next
	}
	emit(".locals 8\n.line " FNR)
	returns = $0 ~ /V$/ ? "V" : "value"
	context = $0 ~ /onReceive/ ? "p1" : "p0"
	next
}

$1 ~ /^[.:]/ { emit($0); next }
$1 == "context" { context = $2; next }
{ emit(".line " FNR) }

# REGISTER = virtual|static|... {REGISTERS} METHOD
$2 == "=" {
	registers = $0
	gsub(/.*\{|\}.*/, "", registers)
	call($3, registers, $NF, $1)
	next
}

# new REGISTER CLASS
$1 == "new" {
	emit("new-instance " $2 ", @" $3)
	call("direct", $2, "@" $3 "-><init>()V")
	next
}

# intent REGISTER CLASS|REGISTER|"ACTION"
$1 == "intent" {
	emit("new-instance " $2 ", @Intent")
	if ($3 ~ /^"/) {
		call("direct", $2 ", " operand($3), "@Intent-><init>(@String)V")
		next
	}
	if ($3 !~ /^[vp][0-9]$/)
		emit("const-class v7, @" $3)
	call("direct", $2 ", " context ", " ($3 ~ /^[vp][0-9]$/ ? $3 : "v7"), "@Intent-><init>(@Context@Class)V")
	next
}

# flags INTENT FLAGS
$1 == "flags" { call("virtual", $2 ", " operand($3), "@Intent->addFlags(I)@Intent"); next }

# extra INTENT "KEY" VALUE
$1 == "extra" {
	emit("const-string v6, " $3)
	call("virtual", $2 ", v6, " operand($4), "@Intent->putExtra(@String@String)@Intent")
	next
}

# received REGISTER "KEY": an extra of the activity's own intent
$1 == "received" {
	call("virtual", "p0", "@Activity->getIntent()@Intent", $2)
	call("virtual", $2 ", " operand($3), "@Intent->getStringExtra(@String)@String", $2)
	next
}

# computed REGISTER: a string that is known only at run time
$1 == "computed" { call("static", "", "@System->lineSeparator()@String", $2); next }

# start INTENT [REQUEST_CODE]
$1 == "start" && NF == 2 { call("virtual", context ", " $2, "@Context->startActivity(@Intent)V"); next }
$1 == "start" { call("virtual", "p0, " $2 ", " operand($3), "@Activity->startActivityForResult(@Intent,I)V"); next }
$1 == "finish" { call("virtual", context, "@Activity->finish()V"); next }

# pending INTENT getActivity|getBroadcast REQUEST_CODE FLAGS, which takes the intent's place
$1 == "pending" {
	emit("const v6, " $4)
	call("static", context ", v6, " $2 ", " operand($5), "@PendingIntent->" $3 "(@Context,I@Intent,I)@PendingIntent", $2)
	next
}

# notify PENDING ID
$1 == "notify" {
	emit("new-instance v5, @Notification$Builder")
	call("direct", "v5, " context, "@Notification$Builder-><init>(@Context)V")
	call("virtual", "v5, " $2, "@Notification$Builder->setContentIntent(@PendingIntent)@Notification$Builder")
	call("virtual", "v5", "@Notification$Builder->build()@Notification", "v5")
	call("static", context, "@NotificationManager->from(@Context)@NotificationManager", "v6")
	call("virtual", "v6, " operand($3) ", v5", "@NotificationManager->notify(I@Notification)V")
	next
}

{ emit($0) }

END {
	end_method()
	printf "<manifest xmlns:a='http://schemas.android.com/apk/res/android' package='%s'>\n", package >manifest
	printf "<uses-sdk a:targetSdkVersion='%d'/>%s\n", target, head >manifest
	printf "<application%s>\n%s</application></manifest>\n", attributes, body >manifest
}
