# make install        under PREFIX (/usr/local), staged in DESTDIR; make uninstall undoes it
# make dist, deb      a source tarball of HEAD and a Debian package, in build/
# make check-packages installs from the package, the tarball, a clone and pip, and tries each
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
PYTHONDIR ?= $(shell scripts/package/python-folder.sh "$(PREFIX)" "$(PYTHON)")
OBJCOPY ?= objcopy

VERSION := $(shell sed -n 's/^.define CB_VERSION "\(.*\)"/\1/p' core/chordbench.h)
SONAME := libchordbench.so.$(firstword $(subst ., ,$(VERSION)))
STATIC_LIBRARY := $(BUILD)/libchordbench.a
SHARED_LIBRARY := $(BUILD)/libchordbench.so.$(VERSION)
MAN_PAGE := $(BUILD)/chordbench.1
COMPLETION := $(BUILD)/chordbench.bash
PLACE := $(BUILD)/package/place
EXAMPLES := $(wildcard experiments/examples/*.*) scripts/slurm.sh
MODULE := $(wildcard scripts/python/chordbench/*.py) scripts/python/chordbench/py.typed
MANUAL := README.md CHANGELOG.md $(call files_in,docs,*)

.PHONY: install uninstall dist deb check-packages
all: $(STATIC_LIBRARY) $(SHARED_LIBRARY) $(MAN_PAGE) $(COMPLETION) $(PLACE)
test: all

# One object, so that the library's files still see each other once their own names are local.
$(STATIC_LIBRARY): $(LIBRARY_OBJECTS)
	$(LD) -r -o $(BUILD)/libchordbench.o $^
	$(OBJCOPY) --localize-hidden $(BUILD)/libchordbench.o
	@rm -f $@
	$(AR) rcs $@ $(BUILD)/libchordbench.o

$(SHARED_LIBRARY): $(LIBRARY_OBJECTS) scripts/package/exports.map
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(SONAME) \
	    -Wl,--version-script,scripts/package/exports.map -o $@ $(LIBRARY_OBJECTS) $(LIBRARY_LIBS)
	@ln -sf $(@F) $(BUILD)/$(SONAME) && ln -sf $(SONAME) $(BUILD)/libchordbench.so

$(BUILD)/package/%: $(BUILD)/obj/scripts/package/%.o $(INTERNAL)
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@ $^ $(PROGRAM_LIBS)

$(MAN_PAGE): $(BUILD)/package/manual
	$< > $@

$(COMPLETION): $(BUILD)/package/completion_tables scripts/package/completion.bash
	{ $< && cat scripts/package/completion.bash; } > $@

bin := $(DESTDIR)$(BINDIR)
lib := $(DESTDIR)$(LIBDIR)
headers := $(DESTDIR)$(INCLUDEDIR)
share := $(DESTDIR)$(DATADIR)
module = $(DESTDIR)$(PYTHONDIR)/chordbench
# Only the system's own loader cache, and only if we may write it.
refresh_loader = $(if $(DESTDIR)$(filter-out /usr/%,$(LIBDIR)),true,ldconfig 2>/dev/null || true)

install: all
	install -D -m 755 $(PROGRAM) "$(bin)/chordbench"
	install -D -m 644 core/chordbench.h "$(headers)/chordbench.h"
	install -D -m 644 -t "$(lib)" $(STATIC_LIBRARY) $(SHARED_LIBRARY)
	ln -sf $(notdir $(SHARED_LIBRARY)) "$(lib)/$(SONAME)"
	ln -sf $(SONAME) "$(lib)/libchordbench.so"
	scripts/package/pkg-config.sh $(VERSION) "$(PREFIX)" "$(LIBDIR)" "$(INCLUDEDIR)" \
	    "$(LIBRARY_LIBS)" | install -D -m 644 /dev/stdin "$(lib)/pkgconfig/chordbench.pc"
	install -D -m 644 -t "$(module)" $(MODULE)
	ln -sfr "$(lib)/$(notdir $(SHARED_LIBRARY))" "$(module)/$(SONAME)"
	install -D -m 644 $(MAN_PAGE) "$(share)/man/man1/chordbench.1"
	install -D -m 644 $(COMPLETION) "$(share)/bash-completion/completions/chordbench"
	$(PLACE) "$(share)/chordbench/suites" $(wildcard experiments/suites/*.ini)
	$(PLACE) "$(share)/chordbench/suites/worst-cases" $(wildcard experiments/suites/worst-cases/*)
	$(PLACE) "$(share)/chordbench/examples" $(EXAMPLES)
	for file in $(MANUAL); do install -D -m 644 $$file "$(share)/doc/chordbench/$$file" || exit; done
	@$(refresh_loader)

uninstall: $(PLACE)
	for folder in suites suites/worst-cases examples; do \
	    $(PLACE) "$(share)/chordbench/$$folder" && rm "$(share)/chordbench/$$folder/.generated" || exit; \
	done
	rm -f "$(bin)/chordbench" "$(headers)/chordbench.h" "$(lib)/pkgconfig/chordbench.pc" \
	    $(foreach name,libchordbench.a libchordbench.so $(SONAME) $(notdir $(SHARED_LIBRARY)),"$(lib)/$(name)") \
	    "$(share)/man/man1/chordbench.1" "$(share)/bash-completion/completions/chordbench" \
	    $(foreach file,$(MANUAL),"$(share)/doc/chordbench/$(file)") \
	    $(foreach file,$(notdir $(MODULE)) $(SONAME),"$(module)/$(file)") \
	    $(foreach name,$(basename $(notdir $(MODULE))),"$(module)/__pycache__/$(name)".*.pyc)
	@find "$(share)/chordbench" "$(share)/doc/chordbench" "$(module)" -type d -empty -delete 2>/dev/null || true
	@$(refresh_loader)

dist:
	@scripts/package/dist.sh $(VERSION) $(BUILD)

deb: all packages-DEB
	@MAKE='$(MAKE)' scripts/package/deb.sh $(VERSION) $(BUILD)

check-packages: dist deb packages-PIP
	@scripts/package/check.sh $(VERSION) $(BUILD)
