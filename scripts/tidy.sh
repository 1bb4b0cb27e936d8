#!/usr/bin/env bash
# Runs clang-tidy on all of the project's C++, in the groups in which it is compiled.
set -euo pipefail
cd "$(dirname "$0")/.."
tidy=(clang-tidy --quiet --config-file=.clang-tidy "--header-filter=^$PWD/(bench|cli|include|python|serve|src|tests)/")
sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' build/compile_commands.json | grep -Ev '/site-packages/|/generated/' |
    xargs -d '\n' -n 1 -P "$(nproc)" "${tidy[@]}" -p build --extra-arg=-Wno-unknown-warning-option 2> >(grep -v 'warnings generated' >&2)
"${tidy[@]}" examples/cpp/main.cpp tests/fuzz/main.cpp -- -std=c++20 -Iinclude -Isrc -Itests -DFUZZ_TARGET=csv 2> >(grep -v 'warnings generated' >&2)
