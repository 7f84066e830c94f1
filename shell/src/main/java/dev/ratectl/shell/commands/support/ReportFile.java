package dev.ratectl.shell.commands.support;

import dev.ratectl.rules.disk.AtomicFiles;
import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import dev.ratectl.shell.report.HtmlReport;
import dev.ratectl.shell.report.MarkdownReport;
import dev.ratectl.shell.report.ReportDocument;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The file that a report is written to. Its extension selects HTML or Markdown. */
public record ReportFile(Path path) {
  private static final String HTML = "html?";
  private static final String MARKDOWN = "md|markdown";

  /** The option of a command that can write either format. */
  public static final Option<ReportFile> OPTION =
      Option.of(
          "report",
          "FILE",
          ValueType.FILE.map(ReportFile::htmlOrMarkdown),
          "Also write a web page with charts (.html), or Markdown (.md)");

  private static ReportFile htmlOrMarkdown(Path path) {
    return withExtension(
        path, HTML + "|" + MARKDOWN, "in .html for a web page, or in .md for Markdown.");
  }

  public static ReportFile markdown(Path path) {
    return withExtension(path, MARKDOWN, "in .md, because this report is Markdown.");
  }

  public boolean isHtml() {
    return hasExtension(path, HTML);
  }

  /** Fails early, before a run has cost time or SOL. */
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

  /** Fails if the report would replace a file that the command reads, under any of its names. */
  public void requireNotAmong(List<Path> inputs) {
    for (Path input : inputs) {
      if (isSameFile(input)) {
        throw CommandException.badInput(
            "--report: %s would replace %s, which this command reads. Choose another file."
                .formatted(path, input));
      }
    }
  }

  /** Renders the report in this file's format, and writes it. */
  public Optional<CommandException> write(Invocation call, ReportDocument report) {
    return write(call, isHtml() ? HtmlReport.render(report) : MarkdownReport.render(report));
  }

  /** Returns the failure, if any, so that the result can still be shown. */
  public Optional<CommandException> write(Invocation call, String report) {
    try {
      AtomicFiles.write(path, report);
      call.console().note("Wrote " + path);
      return Optional.empty();
    } catch (IOException e) {
      return Optional.of(
          CommandException.failed(
              "file", "The report could not be written. " + CommandException.describe(e)));
    }
  }

  /** A result has one error. If there are two, the first is followed by the words of the second. */
  public static Optional<CommandException> combine(
      Optional<CommandException> first, Optional<CommandException> unwritten) {
    return first
        .map(problem -> unwritten.map(e -> problem.followedBy(e.message())).orElse(problem))
        .or(() -> unwritten);
  }

  private boolean isSameFile(Path other) {
    try {
      return Files.exists(path) && Files.isSameFile(path, other);
    } catch (IOException e) {
      // Reading that input fails too, and names the cause.
      return false;
    }
  }

  private static ReportFile withExtension(Path path, String extensions, String choices) {
    if (!hasExtension(path, extensions)) {
      throw new IllegalArgumentException(QuotedText.of(path.toString()) + " must end " + choices);
    }
    return new ReportFile(path);
  }

  private static boolean hasExtension(Path path, String extensions) {
    return path.toString().matches("(?is).*\\.(" + extensions + ")");
  }
}
