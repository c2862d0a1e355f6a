# SPDX-License-Identifier: MIT
# It works at its own target, and not at 36.
target 28
<activity a:name='.Main'>ICON</activity>

class Main Activity
method onResume()V
	intent v0 "x.TICK"
	pending v0 getActivity 0 0
method onKeyDown(I@KeyEvent)Z
	const v0, 4
	if-ne p1, v0, :other
	invoke-virtual {p0}, @Activity->openOptionsMenu()V
	:other
	return v0
