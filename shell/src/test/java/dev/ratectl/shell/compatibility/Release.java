package dev.ratectl.shell.compatibility;

import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A released version, with the records of what it offered and samples of what it stored. */
record Release(String version, String commit) {
  static final Path RECORDS = Cli.checkout().resolve("shell/src/test/releases");

  /** Every compatibility test runs once for each of these. */
  static final String ALL = "dev.ratectl.shell.compatibility.Release#all";

  static List<Release> all() {
    return List.of(new Release("1.0.0", "42be90b726a15610505bab38462e566856834fb5"));
  }

  Path file(String name) {
    return RECORDS.resolve(version).resolve(name);
  }

  List<String> lines(String name) {
    try {
      return Files.readAllLines(file(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Saves the checkout's own version of a record, which the next release starts from. */
  static void saveForNextRelease(String name, List<String> lines) throws IOException {
    Path folder = Files.createDirectories(Cli.checkout().resolve("shell/target/next-release"));
    Files.write(folder.resolve(name), lines);
  }

  @Override
  public String toString() {
    return version;
  }
}
