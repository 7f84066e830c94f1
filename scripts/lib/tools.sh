# shellcheck shell=bash
# Where scripts/install-tools puts what it builds. Sourced by the scripts that use those tools.
TOOLS="${XDG_CACHE_HOME:-$HOME/.cache}/ratectl/tools"
export LLVM=/usr/lib/llvm-22
export PATH="$TOOLS/bin:$PATH:/usr/sbin"
