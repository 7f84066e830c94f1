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

# Usage: build CHECKOUT. The result is in the checkout's shell/target/dist.
build() {
  require_build_tools
  echo "Building ratectl. The first build also downloads its libraries." >&2
  package "$1" -pl shell
}

# Usage: package CHECKOUT MAVEN_OPTION... The options select the module.
package() {
  # Some versions of Maven print a colour code when they exit, even into a file.
  (cd "$1" && shift && MAVEN_OPTS="-Djansi.noreset=true ${MAVEN_OPTS:-}" \
    mvn -B -q -Dquick -Dmaven.test.skip=true "$@" -am package </dev/null >&2) ||
    fail "The build failed: Maven's output above says why."
}

# Usage: make_archive DISTRIBUTION. A failure is only a warning, because ratectl still works without
# the class-data archive.
make_archive() {
  [[ ${RATECTL_ARCHIVE:-on} == off ]] ||
    "$1/libexec/make-archive" </dev/null >/dev/null 2>&1 ||
    echo "warning: commands will start slowly. Run $1/libexec/make-archive to see why." >&2
}
