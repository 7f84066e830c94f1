package dev.ratectl.shell.comparison.report;

import dev.ratectl.rules.disk.AtomicFiles;
import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.shell.framework.spec.CommandException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The file that a report is written to. Its extension selects HTML or Markdown. */
public record ReportFile(Path path) {

  public ReportFile {
    if (!hasExtension(path, "html?|md|markdown")) {
      throw new IllegalArgumentException(
          QuotedText.of(path.toString())
              + " must end in .html for a web page, or in .md for Markdown.");
    }
  }

  /** Fails early, before a run has cost time and SOL. */
  public void requireWritable() {
    Path folder = path.toAbsolutePath().resolveSibling("");
    if (!Files.isDirectory(folder)) {
      throw CommandException.badInput(
          "--report: the folder " + folder + " does not exist. Create it first.");
    }
    if (Files.isDirectory(path) || !Files.isWritable(Files.exists(path) ? path : folder)) {
      throw CommandException.badInput(
          "--report: " + path + " cannot be written. Choose another file.");
    }
  }

  /** Returns the failure, if any, so that the comparison can still be shown. */
  public Optional<CommandException> write(ComparisonResult result) {
    try {
      AtomicFiles.write(
          path,
          hasExtension(path, "html?") ? HtmlReport.render(result) : MarkdownReport.render(result));
      return Optional.empty();
    } catch (IOException e) {
      return Optional.of(
          CommandException.failed(
              "file", "The report could not be written. " + CommandException.describe(e)));
    }
  }

  private static boolean hasExtension(Path path, String extensions) {
    return path.toString().matches("(?is).*\\.(" + extensions + ")");
  }
}
