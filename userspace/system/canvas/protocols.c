// SPDX-License-Identifier: MIT
/* The tables that wayland-scanner makes of the protocols' descriptions. */
#include <privileged.tables>
#include <xdg-shell.tables>
