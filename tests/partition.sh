#!/usr/bin/env bash
# Cuts the active coordinator off in mid-job, between network namespaces: first from the other nodes only, then from the store as
# well. It fails if two coordinators are ever active at once, or if a result differs from the local run's.
# Usage, as root on Linux with iproute2 and curl:  tests/partition.sh PROGRAM
set -euo pipefail
program=$(realpath "$1")
cd "$(dirname "$0")/.."
source .ci/postgres

net=10.203.0 work=$(mktemp -d) spaces=() pids=()
inside() { ip netns exec "cc$$-$1" "${@:2}"; }
clean_up() {
  kill -9 "${pids[@]}" 2>/dev/null || true
  [[ -z ${postgres_data:-} ]] || stop_postgres
  for space in "${spaces[@]}"; do ip netns delete "$space"; done
  rm -rf "$work"
}
trap clean_up EXIT

# The hub has the bridge and the store. Coordinators are 1 to 3, and the worker is 4.
for n in hub 1 2 3 4; do ip netns add "cc$$-$n" && spaces+=("cc$$-$n") && inside "$n" ip link set lo up; done
inside hub ip link add hub up type bridge
inside hub ip address add $net.100/24 dev hub
for n in 1 2 3 4; do
  inside hub ip link add "port$n" up master hub type veth peer name eth0 netns "cc$$-$n"
  inside "$n" ip address add "$net.$n/24" dev eth0
  inside "$n" ip link set eth0 up
done

as_postgres() { (cd / && inside hub runuser -u postgres -- "$@"); }
start_postgres $net.100

export CREDITCLUSTER_TOKEN=partition CREDITCLUSTER_JOIN=$net.1:4053,$net.2:4053,$net.3:4053 CREDITCLUSTER_TLS=$work/node
export CREDITCLUSTER_STORE="Host=$net.100;Port=$postgres_port;Username=postgres" CREDITCLUSTER_LOG_FORMAT=text
export CREDITCLUSTER_SERVER=http://$net.1:4080,http://$net.2:4080,http://$net.3:4080 no_proxy=$net.1,$net.2,$net.3,127.0.0.1
"$program" certificates "$work" >/dev/null
for n in 1 2 3 4; do
  ((n < 4)) && role=(coordinator --http http://0.0.0.0:4080) || role=(worker --threads 1)
  ip netns exec "cc$$-$n" "$program" node --host "$net.$n" --roles "${role[@]}" 2> >(sed -u "s/^/  [$n] /" >>"${LOG:-/dev/null}") &
  pids+=($!) && disown
done

ask() { inside "$1" curl -sf -m 3 -H "Authorization: Bearer $CREDITCLUSTER_TOKEN" "http://127.0.0.1:4080/$2" || true; }

# Sets active. It asks each from inside its own namespace, and twice round, so that a hand-over is not taken for two at once.
look() {
  active=$(for n in 1 2 3 1 2 3; do [[ $(ask $n metrics) != *"creditcluster_active 1"* ]] || echo $n; done | sort | uniq -d | xargs)
  ((${#active} <= 1)) || { echo "FAILED: $active are active at once" && exit 1; }
}

# Keeps looking until the command succeeds.
await() {
  local start=$SECONDS
  until look && "${@:2}"; do
    ((SECONDS - start < 180)) || { echo "FAILED: never $1" && exit 1; }
    sleep 0.3
  done
  echo "after $((SECONDS - start)) s: $1 (active: $active)"
}
is_whole() { [[ -n $active && $(ask "$active" v1/nodes | grep -o '"status":"up"' | wc -l) == 4 ]]; }
is_running() { [[ -n $active && $(ask "$active" "v1/jobs/$id") == *'"running"'* ]]; }
has_moved() { [[ -n $active && $active != "$cut" ]]; }
has_ended() { [[ -n $active && $(ask "$active" "v1/jobs/$id") == *'"succeeded"'* ]]; }
routes() { for peer in "${@:2}"; do [[ $peer == "$cut" ]] || inside "$cut" ip route "$1" blackhole "$net.$peer"; done; }

sed 's/1000000/30000000/' examples/lehman-swaptions.json >"$work/job.json"
expected=$("$program" run "$work/job.json" | tail -1)
await "the cluster is whole" is_whole
for peers in "1 2 3 4" "1 2 3 4 100"; do
  id=$(inside hub "$program" submit "$work/job.json")
  await "the job runs" is_running
  cut=$active
  echo "cutting $cut off from $peers"
  routes add $peers
  await "another is active" has_moved
  await "the job has ended" has_ended
  routes delete $peers
  await "the cluster is whole" is_whole
  [[ $(inside hub "$program" result "$id" | tail -1) == "$expected" ]] || { echo "FAILED: another fingerprint" && exit 1; }
done
echo "never two active, and the local fingerprint both times"
