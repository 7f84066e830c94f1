#!/usr/bin/env bash
# The steps of the action. Its inputs arrive as variables, and are never read as shell code.
set -euo pipefail
root=$(cd "$(dirname "$0")/../../.." && pwd)

if [[ $1 == fingerprint ]]; then
  sum=$(cd "$root" && find pom.xml servers shell rules onchain-program -type f \
    -not -path '*/target/*' -not -path '*/node_modules/*' -exec shasum {} + | sort | shasum)
  echo "fingerprint=${sum%% *}" >>"$GITHUB_OUTPUT"
  exit
fi

prefix=$RUNNER_TEMP/ratectl
# A runner is too short-lived for the class-data archive to pay off.
export RATECTL_ARCHIVE=off
[[ -x $prefix/bin/ratectl ]] || "$root/scripts/install" --prefix "$prefix" >&2

# The output may quote untrusted text, which the runner must not interpret as workflow commands.
marker=$(od -An -N16 -tx1 /dev/urandom | tr -d ' \n')
echo "::stop-commands::$marker"
code=0
log=$RUNNER_TEMP/ratectl-messages.log
# Warnings and errors go to the job's log as they happen, and to the summary afterwards.
output=$({ "$prefix/bin/ratectl" run - <<<"$SCRIPT" 2>&1 >&3 | tee "$log" >&2; } 3>&1) || code=$?
printf '%s\n::%s::\n' "$output" "$marker"

printf 'exit-code=%s\noutput<<%s\n%s\n%s\n' "$code" "$marker" "$output" "$marker" >>"$GITHUB_OUTPUT"
{
  [[ -z ${TITLE-} ]] || printf '\n### %s\n' "$TITLE"
  # Use an indented code block, because no text inside it can close it, unlike a fenced one.
  printf '\n%s\n' "$(printf '%s\n' "$output" | cat "$log" - | sed 's/^/    /')"
} >>"$GITHUB_STEP_SUMMARY"

[[ " $ACCEPTED " != *" $code "* ]] || exit 0
exit $((code == 0 ? 1 : code))
