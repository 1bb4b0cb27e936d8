#!/usr/bin/env bash
# Has a command plan the example, prove a small plan, serve the desk and run a job. Usage: use.sh COMMAND
set -euo pipefail
command=$1
echo "== $command"
"$command" solve examples/orders.xlsx --depot 52.112,5.058 --speed 35 --max-spread 1h --iterations 200000 -q | grep 'Status *feasible'
"$command" map generate --nodes 3000 -q -o town.osm.pbf -o town.csv
"$command" solve town.csv --map town.osm.pbf --cache-dir . --capacity kg=900 --iterations 2000 -q | grep 'Status *feasible'
"$command" generate --customers 5 --days 2 -q -o small.json
"$command" solve small.json --drivers 2 --max-spread 9 --method milp -q | grep 'Status *optimal'

: >serve.log
"$command" serve --port 0 --data-dir "$(mktemp -d -p .)" >serve.log 2>&1 &
trap 'kill $!' EXIT
for _ in {1..100}; do grep -q http:// serve.log || sleep 0.1; done
python3 - "$(grep -o -m 1 'http://127.0.0.1:[0-9]*' serve.log)" <<'PYTHON'
import json, sys, time
from urllib.request import Request, urlopen

url = sys.argv[1]
assert b"Try the example" in urlopen(url).read()
problem = Request(f"{url}/v1/jobs?iterations=1000", open("small.json", "rb").read(), {"Content-Type": "application/json"})
job = f"{url}/v1/jobs/{json.load(urlopen(problem))['id']}"
while json.load(urlopen(job))["state"] in ("queued", "running"):
    time.sleep(0.1)
assert json.load(urlopen(f"{job}/plan.json"))["status"] == "feasible"
print("It serves the desk and runs a job.")
PYTHON
