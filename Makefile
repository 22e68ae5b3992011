# A front to the CMake presets that first installs what a target needs (see tools/packages.txt).
#
#   make            the optimised command, build/hawk, the libraries and the modules
#   make install    all that, and the headers, under PREFIX
#   make package    all that as build/hawk_*.deb
#   make static     the command as one file for any x86-64 Linux, build-static/hawk
#   make test       every test
#   make sanitize   every test under AddressSanitizer and UndefinedBehaviorSanitizer
#   make fuzz       every fuzz target, for ten minutes each; FUZZ reaches fuzz/run
#   make coverage   every test, and the share of the lines that they run
#   make clang      every test, with Clang in place of g++
#   make core       the smallest command, its size, and the language cases on it
#   make portable   the command with only POSIX, by Clang with libc++, and the language cases
#   make aarch64    the command for 64-bit ARM, and the language cases under qemu-user
#   make bench      speed beside mawk, gawk, sed, jq, DuckDB and Lua, and how time grows with input
#   make format     lay out the C and C++ code
#   make lint       check its layout, then run clang-tidy
#   make clean      remove all that was built
#
# CMAKE_FLAGS reaches CMake, which remembers it: make test CMAKE_FLAGS=-DHAWK_WERROR=ON

PREFIX ?= /usr/local
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
CODE = $(shell find $(wildcard bench cli examples fuzz include modules src tests) \
         -name '*.[ch]' -o -name '*.[ch]pp')
LANGUAGE = posix-* hawk-* gawk *-corners qse fawk csv tables sed* engine errors codegen
LANGUAGE_CASES = $(sort $(wildcard $(LANGUAGE:%=tests/cases/%.cases)))

.PHONY: all install package test test-packages sanitize clang coverage fuzz core aarch64 bench \
        portable static format lint clean
.NOTPARALLEL:

# A folder that is already configured keeps its tests, so going back and forth rebuilds nothing.
all:
	@tools/install-packages build
	$(if $(CMAKE_FLAGS),,test -f build/build.ninja ||) cmake --preset release $(CMAKE_FLAGS)
	cmake --build --preset release --parallel $(JOBS)

install: all
	cmake --install build --prefix $(PREFIX)

package: all
	@tools/install-packages package
	cpack --config build/CPackConfig.cmake -B build

# The linker warns of dlopen() and getaddrinfo(): src/os/base/linking.hpp says why that is safe.
static:
	@tools/install-packages build
	cmake --preset $@ $(CMAKE_FLAGS)
	cmake --build --preset $@ --parallel $(JOBS)
	strip build-static/hawk
	$(if $(shell command -v python3),tools/run-cases -q --hawk build-static/hawk tests/static.cases)

test sanitize clang: test-packages
	@tools/unpack-awk-examples
	cmake --preset $@ $(CMAKE_FLAGS)
	cmake --build --preset $@ --parallel $(JOBS)
	ctest --preset $@ --parallel $(JOBS)

coverage: test-packages
	@tools/install-packages coverage
	@tools/unpack-awk-examples
	cmake --preset $@ $(CMAKE_FLAGS)
	cmake --build --preset $@ --parallel $(JOBS)
	rm -rf build-coverage/counts
	ctest --preset $@ --parallel $(JOBS)
	tools/report-coverage build-coverage

fuzz:
	@tools/install-packages build fuzz
	cmake --preset $@ $(CMAKE_FLAGS)
	cmake --build --preset $@ --parallel $(JOBS)
	fuzz/run --jobs $(JOBS) $(FUZZ)

core: test-packages
	cmake --preset $@ $(CMAKE_FLAGS)
	cmake --build --preset $@ --parallel $(JOBS)
	tools/run-cases --hawk build-core/hawk $(LANGUAGE_CASES)
	strip build-core/hawk && wc -c build-core/hawk

portable: test-packages
	@tools/install-packages portable
	cmake --preset $@ $(CMAKE_FLAGS)
	cmake --build --preset $@ --parallel $(JOBS)
	tools/check-posix --everywhere build-portable
	tools/run-cases -q --hawk build-portable/hawk $(LANGUAGE_CASES)

# The cross compiler's C library comes without iconv's converters.
aarch64: test-packages
	@tools/install-packages aarch64
	cmake --preset $@ $(CMAKE_FLAGS)
	cmake --build --preset $@ --parallel $(JOBS)
	tools/run-cases --hawk build-aarch64/hawk $(LANGUAGE_CASES) \
	  --emulator 'qemu-aarch64 -L /usr/aarch64-linux-gnu' --skip 'encoding|UTF-16'

test-packages:
	@tools/install-packages build test package

bench: all
	@tools/install-packages bench
	bench/run --hawk build/hawk
	bench/sed/run --hawk build/hawk
	bench/json/run --hawk build/hawk
	bench/beside-duckdb --hawk build/hawk
	bench/scaling --hawk build/hawk
	cmake build
	cmake --build build --target beside_lua
	build/beside_lua

format:
	@tools/install-packages format
	@clang-format-19 -i $(CODE)

lint: test-packages
	@tools/install-packages format lint
	@clang-format-19 --dry-run --Werror $(CODE)
	cmake --preset lint $(CMAKE_FLAGS)
	run-clang-tidy-19 -p build-lint -j $(JOBS) -quiet

clean:
	rm -rf build build-*
