#!/bin/sh
# Usage: bisect.sh GOOD-COMMIT COMMAND...
# Finds the first commit since GOOD-COMMIT for which COMMAND fails.
set -eu
good=$1
shift
trap 'git bisect reset' EXIT
git bisect start HEAD "$good"
git bisect run "$@"
