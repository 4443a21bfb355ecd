#!/usr/bin/env bash
# Wrote 0.1.0-damaged.tar.gz, which RestoreDrill mends. Its argument is the launcher of 0.1.0.
set -euo pipefail
launcher=$1
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
cd "$work"
export XDG_STATE_HOME=$work/state SKILLSTREAM_URL=http://127.0.0.1:13000 SKILLSTREAM_TOKEN
trap 'kill $server 2>/dev/null || true; rm -rf "$work"' EXIT

serve() {
  "$launcher" serve --port 13000 --kafka-port 19092 --data "$@" &
  server=$!
  curl --silent --fail --retry 60 --retry-delay 1 --retry-all-errors "$SKILLSTREAM_URL/health/ready"
  SKILLSTREAM_TOKEN=$(cat "$1/admin.token")
}
api() { curl --silent --fail -H "Authorization: Bearer $SKILLSTREAM_TOKEN" "$SKILLSTREAM_URL/api/v1$1" "${@:2}"; }
skill() { api /skills --json "{\"slug\":\"$1\",\"name\":\"$1\",\"description\":\"d\",\"skillMarkdown\":\"\"}" | cut -d'"' -f4; }
relink() {
  api /skills/source -X PATCH -H 'Idempotency-Key: nightly' --json "{\"skillMarkdown\":\"$1\"}" >/dev/null
  api /links -H 'Idempotency-Key: link' --json "{\"sourceId\":\"$source\",\"targetId\":\"$2\"}"
}

serve first
for n in 1 2 3 4; do
  mkdir "large$n"
  printf -- '---\nname: large%s\ndescription: d\n---\n' $n >"large$n/SKILL.md"
  head -c $((3000000 + n)) /dev/zero >"large$n/a.bin"
  "$launcher" vault create "team$n"
  "$launcher" create --from "large$n" --vault "team$n"
done
a=$(skill a) b=$(skill b) source=$(skill source)
relink "[[skill:$a]]" "$a"
"$launcher" backup store.backup
kill $server
wait $server

# Into one partition, the interleaved files are lost; and the same keys now give the same link ids.
serve data --partitions 1 --restore store.backup
relink "[[skill:$a]] [[skill:$b]]" "$b"
kill $server
wait $server
tar --create --gzip --sparse --owner=0 --group=0 --numeric-owner --file "$here/0.1.0-damaged.tar.gz" \
  --exclude data/logs --exclude data/skillstream-scratch data store.backup
