# Installing, and the Debian package.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib

bin        = $(DESTDIR)$(BINDIR)
lib        = $(DESTDIR)$(LIBDIR)
headers    = $(DESTDIR)$(PREFIX)/include
man        = $(DESTDIR)$(PREFIX)/share/man/man1
completion = $(DESTDIR)$(PREFIX)/share/bash-completion/completions
doc        = $(DESTDIR)$(PREFIX)/share/doc/misolve

# The loader's cache is refreshed only when root installs on the running system.
REFRESH_LOADER = if [ -z "$(DESTDIR)" ] && [ -w /etc/ld.so.cache ]; then PATH="$$PATH:/sbin" ldconfig; fi

install: all
	install -d "$(bin)" "$(lib)/pkgconfig" "$(headers)" "$(man)" "$(completion)" "$(doc)/docs" "$(doc)/examples"
	install $(COMMANDS) "$(bin)"
	install -m 644 $(STATIC_LIBRARY) $(SHARED_LIBRARY) "$(lib)"
	ln -sf $(notdir $(SHARED_LIBRARY)) "$(lib)/$(SONAME)"
	ln -sf $(SONAME) "$(lib)/libmisolve.so"
	install -m 644 include/misolve.h "$(headers)"
	install -m 644 $(MAN_PAGES) "$(man)"
	for name in $(COMMAND_NAMES); do install -m 644 $(COMPLETION) "$(completion)/$$name"; done
	install -m 644 README.md LICENSE "$(doc)"
	install -m 644 docs/*.md "$(doc)/docs"
	install -m 644 examples/*.c examples/*.py "$(doc)/examples"
	install examples/*.sh "$(doc)/examples"
	sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|' \
	    -e 's|@LIBS@|$(strip $(LIBS))|' packaging/misolve.pc.in | \
	    install -m 644 /dev/stdin "$(lib)/pkgconfig/misolve.pc"
	@$(REFRESH_LOADER)

uninstall:
	for name in $(COMMAND_NAMES); do $(RM) "$(bin)/$$name" "$(man)/$$name.1" "$(completion)/$$name"; done
	for name in libmisolve.a libmisolve.so $(SONAME) $(notdir $(SHARED_LIBRARY)) pkgconfig/misolve.pc; do \
	    $(RM) "$(lib)/$$name"; done
	$(RM) -r "$(headers)/misolve.h" "$(doc)"
	@$(REFRESH_LOADER)

deb:
	@scripts/need build deb
	@+$(AGAIN) -s $(ALL_CPUS) all
	$(RM) -r $(BUILD)/deb
	@+$(AGAIN) -s install DESTDIR=$(BUILD)/deb/debian/misolve PREFIX=/usr \
	    LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH)
	scripts/pack-deb $(BUILD)/deb $(VERSION) $(BUILD)

.PHONY: install uninstall deb
