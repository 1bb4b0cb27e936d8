# Each target installs what it needs first. docs/architecture.md says what they do.
VENV := .venv/bin
CXX_FILES = $(shell find bench cli examples include python serve src tests -name '*.[ch]pp')
DEMO := build/town.csv --map build/town.osm.pbf --roster examples/roster.csv --max-spread 1h --cache-dir build/cache \
  --cost-per-hour 28 --cost-per-km 0.35 --min-paid-day 4h --break '30m at 11:30-14:00'
FUZZ_SECONDS ?= 600

.PHONY: all demo serve test test-build sanitize tsan fuzz lint format packages test-packages test-systems test-nominatim bench clean

all:
	@scripts/setup.sh build
	@test -e build/build.ninja || cmake --preset release
	cmake --build build --target evenroute_command

demo: all
	build/bin/evenroute map generate -o build/town.osm.pbf -o build/town.csv
	build/bin/evenroute solve $(DEMO) -o build/plan.html -o build/plan.xlsx

serve: all
	build/bin/evenroute serve

test-build:
	@scripts/setup.sh test
	cmake --preset test
	cmake --build build

test: test-build
	ctest --test-dir build --parallel 2 --output-on-failure
	$(VENV)/pytest -q

sanitize:
	@scripts/setup.sh test
	cmake --preset asan
	cmake --build build/asan --target evenroute_tests
	EVENROUTE_TEST_SCALE=0.15 ctest --test-dir build/asan --parallel 2 --output-on-failure

tsan:
	@scripts/setup.sh test
	cmake --preset tsan
	cmake --build build/tsan --target evenroute_tests
	setarch -R build/tsan/bin/evenroute_tests --gtest_filter='Pipeline.*:Search.*:Consistency.*:Replanning.*:Sweep.*'

fuzz:
	@scripts/setup.sh test
	cmake --preset fuzz
	cmake --build build/fuzz --target $$(ls tests/fuzz/corpus | sed 's/^/fuzz_/')
	ls tests/fuzz/corpus | xargs -P "$$(nproc)" -I{} sh -c 'mkdir -p build/fuzz/{} && build/fuzz/bin/fuzz_{} \
	  -max_total_time=$(FUZZ_SECONDS) -entropic=0 -timeout=20 -verbosity=0 -print_final_stats=1 -artifact_prefix=build/fuzz/{}- \
	  build/fuzz/{} tests/fuzz/corpus/{}'

lint:
	@scripts/setup.sh test
	cmake --preset test
	cmake --build build --target python_fields
	@clang-format --dry-run --Werror $(CXX_FILES)
	$(VENV)/ruff check
	$(VENV)/ruff format --check
	$(VENV)/mypy
	cd web && npm run --silent lint
	scripts/tidy.sh

format:
	@clang-format -i $(CXX_FILES)
	$(VENV)/ruff check --fix --quiet || true
	$(VENV)/ruff format
	cd web && npm run --silent format

packages: all
	@scripts/setup.sh test
	cpack --config build/CPackConfig.cmake -B dist
	packaging/wheel.sh

test-packages:
	@scripts/setup.sh test
	tests/packages/run.sh

test-systems: packages
	@scripts/setup.sh systems
	tests/packages/systems.sh packages
	tests/packages/systems.sh source bookworm
	tests/packages/systems.sh source trixie

test-nominatim: all
	@scripts/setup.sh nominatim
	$(VENV)/pytest -q tests/nominatim

bench: all
	@test -n "$(DATA)" || { echo "usage: make bench DATA=folder [SUITES='x weeks']"; exit 2; }
	@scripts/setup.sh bench
	cmake --build build --target speedups
	$(VENV)/python bench/run.py $(DATA) $(SUITES)

clean:
	rm -rf build dist
