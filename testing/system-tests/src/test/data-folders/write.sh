#!/usr/bin/env bash
# Writes VERSION.tar.gz beside this script: a data folder, its export and its backup, which
# ReleasedDataDrill opens. Run it once at each release's commit,
# and never write a released archive again.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
root=$(cd "$here/../../../../.." && pwd)
skillstream() { "$root/skillstream" "$@"; }
version=$(skillstream --version | grep -o '[0-9][0-9.]*$')
work=$(mktemp -d)
cd "$work"
export XDG_STATE_HOME=$work/state SKILLSTREAM_URL=http://127.0.0.1:13000

"$root/skillstream" serve --data data --port 13000 --kafka-port 19092 --import "$root/examples/skills" &
server=$!
trap 'kill $server 2>/dev/null || true; rm -rf "$work"' EXIT
curl --silent --fail --retry 60 --retry-delay 1 --retry-all-errors "$SKILLSTREAM_URL/health/ready"
SKILLSTREAM_TOKEN=$(cat data/admin.token)
export SKILLSTREAM_TOKEN

skillstream user add reader --email reader@example.com >/dev/null
skillstream vault create team
skillstream vault add-member team reader@example.com
skillstream create --from "$root/templates/skillstream" --vault team --slug guide
skillstream link add team/guide code-review
skillstream clone debugging --to debugging
echo '6. Write down what hid the bug.' >>debugging/SKILL.md
# Binary, and large enough to travel in chunks.
head -c 1500000 /dev/zero >debugging/zeros.bin
skillstream update debugging --from debugging
id=$(skillstream get debugging --json | cut -d'"' -f4)
skillstream delete debugging --yes
skillstream restore "$id"
skillstream purge debugging --yes
git init --quiet repository
mkdir -p repository/skills/mirrored
printf -- '---\nname: mirrored\ndescription: Comes from git.\n---\nRead the history.\n' >repository/skills/mirrored/SKILL.md
git -C repository add --all
git -C repository -c user.name=Example -c user.email=author@example.com commit --quiet --message 'Add a skill'
skillstream vault create mirror
skillstream import repository/skills --git --vault mirror
for vault in platform payments; do
  skillstream vault create $vault
  skillstream import "$root/examples/teams/$vault" --vault $vault
done
skillstream vault use payments platform
skillstream deprecate platform/old-deploy --use roll-out --reason 'It needs the old cluster'
skillstream vault create handbook
skillstream vault set handbook --review required --secrets refuse
skillstream vault add-member handbook reader@example.com
skillstream token create --user reader --propose-only --vault handbook >agent.token
SKILLSTREAM_TOKEN=$(cat agent.token) skillstream import "$root/examples/skills" --vault handbook --propose --title 'Start the handbook'
skillstream install personal/code-review --agent claude
echo '{"tool_input": {"skill": "code-review"}}' | SKILLSTREAM_IN_HOOK=1 skillstream usage record
# A use reaches the totals within two seconds.
sleep 3
skillstream usage personal/code-review --json
skillstream export expected
skillstream backup store.backup

kill $server
wait $server
tar --create --gzip --sparse --owner=0 --group=0 --numeric-owner --file "$here/$version.tar.gz" \
  --exclude data/logs --exclude data/skillstream-scratch data expected store.backup agent.token
