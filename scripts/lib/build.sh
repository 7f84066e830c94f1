# shellcheck shell=bash
# Builds the distribution of a checkout. Sourced by scripts/ratectl and scripts/install.

fail() {
  echo "error: $1" >&2
  exit 1
}

require_build_tools() {
  local javac=${JAVA_HOME:+$JAVA_HOME/bin/}javac
  [[ $("$javac" -version 2>&1) =~ javac\ (1\.)?([0-9]+) ]] ||
    fail "There is no JDK to build with: install JDK 17 or newer, or set JAVA_HOME."
  ((BASH_REMATCH[2] >= 17)) ||
    fail "JDK ${BASH_REMATCH[2]} is too old: install JDK 17 or newer, or set JAVA_HOME."
  [[ $(mvn -B --version 2>&1) =~ Maven\ (([0-9]+)\.([0-9]+)\.([0-9]+)) ]] ||
    fail "Maven is not on PATH: install Maven 3.6.3 or newer."
  ((BASH_REMATCH[2] * 10000 + BASH_REMATCH[3] * 100 + BASH_REMATCH[4] >= 30603)) ||
    fail "Maven ${BASH_REMATCH[1]} is too old: install Maven 3.6.3 or newer."
}

# Takes the checkout, and leaves the result in its shell/target/dist.
build() {
  require_build_tools
  echo "Building ratectl. The first build also downloads its libraries." >&2
  package "$1" -pl shell
}

# Takes the checkout, and Maven's options that choose a module.
package() {
  # Some Mavens print a colour code as they end, even into a file.
  (cd "$1" && shift && MAVEN_OPTS="-Djansi.noreset=true ${MAVEN_OPTS:-}" \
    mvn -B -q -Dquick -Dmaven.test.skip=true "$@" -am package </dev/null >&2) ||
    fail "The build failed: Maven's output above says why."
}

# Takes a distribution's folder. Without its class-data archive ratectl only starts more slowly.
make_archive() {
  [[ ${RATECTL_ARCHIVE:-on} == off ]] ||
    "$1/libexec/make-archive" </dev/null >/dev/null 2>&1 ||
    echo "warning: commands will start slowly. $1/libexec/make-archive says why." >&2
}
