package dev.ratectl.rules.replay.source;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/** One file or pipe of a log. */
public abstract sealed class LogSource permits FileSource, StreamSource, UnreadableSource {
  private final String name;

  LogSource(String name) {
    this.name = name;
  }

  /**
   * Throws a {@code BAD_INPUT} if the path does not exist. Any other fault shows when the source is
   * opened, so that one unreadable file need not stop the others.
   */
  public static LogSource of(Path path) {
    BasicFileAttributes attributes;
    try {
      attributes = Files.readAttributes(path, BasicFileAttributes.class);
    } catch (NoSuchFileException e) {
      throw TextFile.unreadable(path.toString(), e);
    } catch (IOException e) {
      return new UnreadableSource(path.toString(), TextFile.unreadable(path.toString(), e));
    }
    if (attributes.isDirectory()) {
      String message =
          "%s is a folder. Give the files in it, as in %s.".formatted(path, path.resolve("*"));
      return new UnreadableSource(path.toString(), RulesException.badInput(message));
    }
    if (!Files.isReadable(path)) {
      IOException denied = new AccessDeniedException(path.toString());
      return new UnreadableSource(path.toString(), TextFile.unreadable(path.toString(), denied));
    }
    // On macOS, opening /dev/stdin again does not go back to the start, even if it is a file.
    return attributes.isRegularFile() && !path.startsWith("/dev/stdin")
        ? new FileSource(path, attributes)
        : new StreamSource(path.toString(), () -> TextFile.open(path));
  }

  /** Wraps a stream, which messages refer to as {@code name}. */
  public static LogSource of(InputStream in, String name) {
    return new StreamSource(name, () -> in);
  }

  public final String name() {
    return name;
  }

  /** Returns why it cannot be opened, if that is already known. */
  public @Nullable RulesException fault() {
    return null;
  }

  /** Returns the size in bytes before decompression, or -1 for a pipe. */
  public abstract long size();

  /** Returns a value that is equal for two names of the same file. */
  public Object identity() {
    return name;
  }

  /** Returns whether it can be opened more than once. */
  public abstract boolean isRepeatable();

  /** Makes it repeatable. For a pipe, that means copying it to its end. */
  public void keepIn(ScratchFile scratch) {}

  /** Returns the most heap that it takes while it is open. */
  public final long heapBytes() {
    try {
      return SourceLines.BUFFER_BYTES + CompressionFormat.of(head()).heapBytes();
    } catch (IOException | RulesException e) {
      // Opening the source meets the same fault, and reports it.
      return 0;
    }
  }

  /** Closes a pipe that was not read to its end. */
  public void close() {}

  /** Returns the first bytes, without consuming them. */
  abstract byte[] head() throws IOException;

  abstract InputStream open() throws IOException;
}
