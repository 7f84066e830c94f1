package dev.ratectl.shell.framework.settings;

import dev.ratectl.rules.disk.AtomicFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes files atomically, and so that only their owner can read them. */
public final class PrivateFiles {
  private PrivateFiles() {}

  public static void write(Path file, String text) {
    try {
      AtomicFiles.writePrivate(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
