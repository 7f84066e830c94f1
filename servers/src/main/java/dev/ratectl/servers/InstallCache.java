package dev.ratectl.servers;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.stream.Stream;

/** The files that are unpacked or installed once, in the XDG cache folder. */
public final class InstallCache {
  /** Writes an entry's files. */
  interface EntryWriter {
    void write(Path folder) throws IOException;
  }

  private InstallCache() {}

  /** Deletes a folder and its contents, without following symbolic links. */
  public static void deleteTree(Path folder) throws IOException {
    if (Files.exists(folder)) {
      try (Stream<Path> tree = Files.walk(folder)) {
        for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    }
  }

  static Path root() {
    String xdg = System.getenv("XDG_CACHE_HOME");
    if (xdg != null && !xdg.isEmpty()) {
      return Path.of(xdg, "ratectl");
    }
    String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    return Path.of(home, ".cache", "ratectl");
  }

  /**
   * Creates {@code entry} unless it exists. It appears atomically, even if other processes create
   * it at the same time.
   */
  static Path createIfAbsent(Path entry, EntryWriter writer) {
    if (Files.isDirectory(entry)) {
      return entry;
    }
    try {
      Path temporary =
          Files.createTempDirectory(Files.createDirectories(entry.getParent()), "draft");
      try {
        writer.write(temporary);
        Files.move(temporary, entry, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        deleteTree(temporary);
      }
    } catch (IOException e) {
      if (!Files.isDirectory(entry)) {
        throw new LocalServerException(
            "Cannot write " + entry + ": set XDG_CACHE_HOME to a writable folder.", e);
      }
    }
    return entry;
  }

  static byte[] resource(String name) {
    try (InputStream in = InstallCache.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new IOException("not on the class path");
      }
      return in.readAllBytes();
    } catch (IOException e) {
      throw new LocalServerException(
          "This build lacks " + name + ": build or install it again.", e);
    }
  }
}
