# SPDX-License-Identifier: MIT

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
DEB_MAINTAINER ?= The baton project <baton@example.org>

.PHONY: install uninstall deb

install-command = VERSION=$(VERSION) DESTDIR='$(DESTDIR)' PREFIX='$(PREFIX)' LIBDIR='$(LIBDIR)' \
	userspace/dist/install

install: all
	$(say) INSTALL '$(DESTDIR)$(PREFIX)'
	$(Q)$(install-command) tools libraries headers dkms $(if $(default-kernel),vm) \
		$(if $(has-screen),screen)
	$(Q)if [ -z '$(DESTDIR)' ] && [ "$$(id -u)" = 0 ]; then ldconfig; fi
	$(Q)[ -n '$(DESTDIR)' ] || [ '$(PREFIX)' = /usr ] || [ '$(PREFIX)' = /usr/local ] || \
		echo 'To use it: export PATH="$(PREFIX)/bin:$$PATH" PKG_CONFIG_PATH="$(LIBDIR)/pkgconfig"'

uninstall:
	$(Q)$(install-command) --remove tools libraries headers dkms vm screen

# debhelper wants a source tree to write in, so it gets one that is only debian/.
deb: all | $(call need,deb)
	$(Q)rm -rf $(B)/deb && mkdir -p $(B)/deb/source && cp -r userspace/dist/debian $(B)/deb/source/
	$(Q)cd $(B)/deb/source && \
		sed -i -e 's|@VERSION@|$(VERSION)|' -e 's|@MAINTAINER@|$(DEB_MAINTAINER)|' \
			debian/changelog debian/control && \
		cat '$(CURDIR)/LICENSES/MIT' >>debian/copyright && \
		env -u MAKEFLAGS -u MAKELEVEL CHECKOUT='$(CURDIR)' DEB_BUILD_OPTIONS=noautodbgsym \
			DEB_BUILD_PROFILES='$(if $(default-kernel),,pkg.baton.novm) $(if $(has-screen),,pkg.baton.noscreen)' \
			dpkg-buildpackage --build=binary --no-sign --no-pre-clean >../log 2>&1 || \
		{ cat ../log; exit 1; }
	$(Q)rm -rf $(B)/deb/source $(B)/deb/log
	@printf '  DEB     %s\n' $(B)/deb/*.deb
