package dev.ratectl.shell.framework.output;

import java.nio.file.Path;
import java.util.Set;

/** Tells the names of standard output from those of other files that an option may name. */
public final class OutputFiles {
  private static final Set<String> STANDARD_OUTPUT =
      Set.of("-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1");

  private OutputFiles() {}

  /** A command must not open standard output as a file, because its result goes there too. */
  public static boolean isStandardOutput(Path file) {
    return STANDARD_OUTPUT.contains(file.toString());
  }
}
