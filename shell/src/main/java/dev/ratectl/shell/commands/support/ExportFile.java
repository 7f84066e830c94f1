package dev.ratectl.shell.commands.support;

import dev.ratectl.rules.disk.AtomicFiles;
import dev.ratectl.shell.framework.output.OutputFiles;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;

/** The file that {@code --to} names, in which a command saves what it would otherwise print. */
public record ExportFile(Path path) {
  public static final Option<Path> TO =
      Option.of("to", "FILE", ValueType.FILE, "Save to this file instead of printing");

  /** Returns the file, or empty if the result goes to standard output. */
  public static Optional<ExportFile> find(Invocation call) {
    Path file = call.find(TO).filter(path -> !OutputFiles.isStandardOutput(path)).orElse(null);
    if (file == null) {
      return Optional.empty();
    }
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder) || Files.isDirectory(file)) {
      throw CommandException.badInput("--to: " + file + " must be a file in a folder that exists.");
    }
    return Optional.of(new ExportFile(file));
  }

  public boolean isJson() {
    return path.toString().toLowerCase(Locale.ROOT).endsWith(".json");
  }

  /**
   * Asks before it replaces a file, and writes nothing in a dry run. The write is atomic, because a
   * truncated file can still be valid, and syncing it would delete what is missing.
   */
  public void save(Invocation call, String text) {
    if (Files.isRegularFile(path)) {
      call.confirm("Overwrite " + path + " and lose all that is in it, comments included?");
    }
    if (call.isDryRun()) {
      return;
    }
    try {
      AtomicFiles.write(path, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
