#!/usr/bin/env bash
# Installs what is missing on Debian 12 or 13: system packages with apt, Python packages into .venv, and those of
# the pages into web/node_modules.
# Usage: scripts/setup.sh [build|test|bench|systems|nominatim]
set -euo pipefail
cd "$(dirname "$0")/.."

system=(ca-certificates cmake g++ make ninja-build pkg-config python3 python3-dev python3-venv libcli11-dev libcsv-dev
    libcpp-httplib-dev libsqlite3-dev libbz2-dev libosmium2-dev libprotozero-dev
    libcurl4-openssl-dev libexpat1-dev libfmt-dev libhwy-dev libnanoflann-dev
    libuchardet-dev libutf8proc-dev libxlsxwriter-dev libzip-dev nlohmann-json3-dev zlib1g-dev)
# Another build of Node.js brings its own npm, and would clash with Debian's.
command -v npm >/dev/null || system+=(npm)
python=(highsbox==1.15.1)
case "${1:-build}" in
    build) ;;
    test)
        system+=(chromium clang clang-format clang-tidy coinor-cbc dpkg-dev file git libclang-rt-dev libgtest-dev
            libreoffice-calc llvm locales nginx-light openssl zbar-tools)
        python+=(-r scripts/requirements-test.txt)
        ;;
    systems) system+=(debootstrap) ;;
    nominatim)
        system+=(libicu-dev osm2pgsql postgresql postgresql-postgis)
        python+=(falcon nominatim-api nominatim-db 'psycopg[binary]' pytest uvicorn)
        ;;
    bench)
        system+=(chromium time)
        python+=(-r bench/requirements.txt)
        ;;
    *) echo "usage: $0 [build|test|bench|systems|nominatim]" >&2 && exit 2 ;;
esac

missing=()
for package in "${system[@]}"; do
    [[ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" == installed ]] || missing+=("$package")
done
if ((${#missing[@]} > 0)); then
    echo "Installing ${missing[*]}"
    as_root=()
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
fi

web_stamp="web/node_modules/ready-$(cksum <web/package-lock.json | cut -d' ' -f1)"
if [[ ! -e "$web_stamp" ]]; then
    (cd web && npm ci --include=dev --loglevel=error)
    touch "$web_stamp"
fi

[[ -x .venv/bin/pip ]] || python3 -m venv .venv
# OSRM's own programs come in its wheel, which is only unpacked: installing it would need a newer Python.
if [[ "${1:-build}" =~ ^(test|bench)$ && ! -e .venv/osrm ]]; then
    scratch=$(mktemp -d .venv/unpacking.XXXXXX)
    .venv/bin/pip download --quiet --disable-pip-version-check --no-deps --python-version 3.12 --only-binary :all: \
        --dest "$scratch" osrm-bindings==26.10.0
    python3 -m zipfile --extract "$scratch"/*.whl "$scratch"
    chmod +x "$scratch"/osrm/bin/*
    mv "$scratch/osrm" .venv/osrm
    rm -r "$scratch"
fi
# The stamp spares a look at the package index when nothing has changed.
stamp=".venv/ready-$({ echo "${python[*]}" && cat scripts/requirements-test.txt bench/requirements.txt; } | cksum | cut -d' ' -f1)"
if [[ ! -e "$stamp" ]]; then
    .venv/bin/pip install --quiet --disable-pip-version-check "${python[@]}"
    touch "$stamp"
fi
