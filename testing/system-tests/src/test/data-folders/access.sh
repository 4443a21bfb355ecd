#!/usr/bin/env bash
# Writes 0.2.0-access.tar.gz beside this script, for UpgradeDrill: a data folder with shares,
# invitations and tokens, some of which that release wrongly left open. The one argument is the
# launcher of 0.2.0. The file "secrets" holds tokens and links that open only this folder.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
launcher=$(realpath "$1")
work=$(mktemp -d)
cd "$work"
export XDG_STATE_HOME=$work/state SKILLSTREAM_URL=http://127.0.0.1:13000

"$launcher" serve --data data --port 13000 --kafka-port 19092 &
server=$!
trap 'kill $server 2>/dev/null || true; rm -rf "$work"' EXIT
curl --silent --fail --retry 60 --retry-delay 1 --retry-all-errors "$SKILLSTREAM_URL/health/ready"
SKILLSTREAM_TOKEN=$(cat data/admin.token)
export SKILLSTREAM_TOKEN

keep() { echo "$1=$("$launcher" "${@:2}")" >>secrets; }
skill() {
  mkdir -p "skills/$1"
  printf -- '---\nname: %s\ndescription: About it\n---\n%s\n' "$1" "$2" >"skills/$1/SKILL.md"
  "$launcher" import skills --vault team
}

"$launcher" vault create team
for user in invited removed disabled; do
  keep "$user" user add "$user" --email "$user@example.com"
done
keep read-only token create --read-only
"$launcher" user disable disabled

keep former user add former --email former@example.com --admin
SKILLSTREAM_TOKEN=$(sed -n 's/^former=//p' secrets) keep from-former token create --user invited
"$launcher" user disable former

"$launcher" invite create team invited@example.com
"$launcher" invite create team removed@example.com --role admin
"$launcher" vault add-member team removed
"$launcher" vault remove-member team removed

skill leaky 'A secret.'
skill restored 'Deleted, and then restored.'
skill kept 'Never changed.'
skill uses-leaky 'See [it](../leaky/SKILL.md).'
skill uses-others 'See [one](../restored/SKILL.md) and [another](../kept/SKILL.md).'
keep purged-link share create uses-leaky --live
keep frozen-link share create uses-others
keep live-link share create kept --live
skill leaky 'Mended.'
"$launcher" purge leaky --yes
"$launcher" delete leaky --yes
"$launcher" delete restored --yes
"$launcher" restore restored
"$launcher" backup store.backup

kill $server
wait $server
tar --create --gzip --sparse --owner=0 --group=0 --numeric-owner --file "$here/0.2.0-access.tar.gz" \
  --exclude data/logs --exclude data/skillstream-scratch data secrets store.backup
