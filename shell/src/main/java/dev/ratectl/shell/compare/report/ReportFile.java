package dev.ratectl.shell.compare.report;

import dev.ratectl.rules.text.Quoted;
import dev.ratectl.shell.command.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Where a report goes. The end of its name says in which form. */
public record ReportFile(Path path) {

  public ReportFile {
    if (!hasEnding(path, "html?|md|markdown")) {
      throw new IllegalArgumentException(
          Quoted.of(path.toString()) + " must end in .html for a page, or in .md for Markdown.");
    }
  }

  /** Fails now, and not after a run that has cost time and SOL. */
  public void requireWritable() {
    Path folder = path.toAbsolutePath().resolveSibling("");
    if (!Files.isDirectory(folder)) {
      throw Failure.badInput("--report: the folder " + folder + " does not exist. Make it first.");
    }
    if (Files.isDirectory(path) || !Files.isWritable(Files.exists(path) ? path : folder)) {
      throw Failure.badInput("--report: " + path + " cannot be written. Name another file.");
    }
  }

  /** Returns the failure, if any, so that the comparison can still be shown. */
  public Optional<Failure> write(Comparison found) {
    try {
      Files.writeString(
          path, hasEnding(path, "html?") ? HtmlForm.of(found) : MarkdownForm.of(found));
      return Optional.empty();
    } catch (IOException e) {
      return Optional.of(
          Failure.failed("file", path + " was not written whole: " + Failure.describe(e)));
    }
  }

  private static boolean hasEnding(Path path, String endings) {
    return path.toString().matches("(?is).*\\.(" + endings + ")");
  }
}
