package dev.ratectl.shell.prompt;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jline.reader.LineReader;
import org.jline.reader.impl.history.DefaultHistory;
import org.jspecify.annotations.Nullable;

/**
 * Command history that survives a full disk. JLine appends to the file, so that several prompts can
 * share it, and would leave part of a line there: {@code caller block --ip 10.0.0.1} in place of
 * {@code 10.0.0.12}.
 */
class WholeLineHistory extends DefaultHistory {
  private @Nullable Path file;

  @Override
  public void attach(LineReader reader) {
    file = reader.getVariable(LineReader.HISTORY_FILE) instanceof Path path ? path : null;
    super.attach(reader);
  }

  /** A line that cannot be saved stays in memory, and the next save tries it again. */
  @Override
  public void save() throws IOException {
    try {
      super.save();
    } catch (IOException full) {
      if (file != null && Files.isWritable(file)) {
        dropPartialLine(file);
        deleteDrafts(file);
      }
    }
  }

  private static void dropPartialLine(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    int end = bytes.length;
    while (end > 0 && bytes[end - 1] != '\n') {
      end--;
    }
    try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
      open.setLength(end);
    }
  }

  /** JLine shortens a long history by way of a temporary file, which it leaves after a failure. */
  private static void deleteDrafts(Path file) throws IOException {
    try (DirectoryStream<Path> drafts =
        Files.newDirectoryStream(file.resolveSibling(""), file.getFileName() + "*.tmp")) {
      for (Path draft : drafts) {
        Files.deleteIfExists(draft);
      }
    }
  }
}
