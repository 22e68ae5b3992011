# A front to the CMake presets that first installs what a target needs (see tools/packages.txt).
#
#   make            the optimised command, build/hawk, the libraries and the modules
#   make install    all that, and the headers, under PREFIX
#   make package    all that as build/hawk_*.deb
#   make test       every test
#   make sanitize   every test under AddressSanitizer and UndefinedBehaviorSanitizer
#   make bench      speed beside mawk, gawk, sed, jq and Lua, and how time grows with the input
#   make format     lay out the C and C++ code
#   make lint       check its layout, then run clang-tidy
#   make clean      remove all that was built
#
# CMAKE_FLAGS reaches CMake, which remembers it: make test CMAKE_FLAGS=-DHAWK_WERROR=ON

PREFIX ?= /usr/local
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
CODE = $(shell find $(wildcard bench cli examples fuzz include modules src tests) \
         -name '*.[ch]' -o -name '*.[ch]pp')

.PHONY: all install package test test-packages sanitize bench format lint clean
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

test sanitize: test-packages
	@tools/unpack-awk-examples
	cmake --preset $@ $(CMAKE_FLAGS)
	cmake --build --preset $@ --parallel $(JOBS)
	ctest --preset $@ --parallel $(JOBS)

test-packages:
	@tools/install-packages build test package

bench: all
	@tools/install-packages bench
	bench/run --hawk build/hawk
	bench/sed/run --hawk build/hawk
	bench/json/run --hawk build/hawk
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
	rm -rf build build-lint build-sanitize
