package dev.ratectl.shell.rules;

import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.file.StoredForm;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.terminal.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;

/** Prints the rule file that a command produces, or saves it if {@code --to} is given. */
final class Output {
  static final Option<Path> TO =
      Option.of("to", "FILE", Value.FILE, "Save to this file instead of printing");

  /** The JSON output must be a valid rule file too, so it has no extra fields. */
  record Printed(RuleSet rules) implements Result {
    @Override
    public Object json() {
      return RuleFile.tree(rules);
    }

    @Override
    public void describe(Text text) {
      text.data(RuleFile.write(rules));
    }
  }

  record Saved(Path file, int ruleCount, boolean dryRun) implements Result {
    @Override
    public void describe(Text text) {
      String rules = RulesCommands.count(ruleCount, "rule");
      text.line(dryRun ? "Dry run: this would save " : "Saved ", rules, " to ", file, ".");
    }
  }

  private Output() {}

  static Result of(Invocation call, RuleSet rules) {
    Path file = call.find(TO).filter(path -> !path.toString().equals("-")).orElse(null);
    if (file == null) {
      return new Printed(rules);
    }
    Path folder = file.toAbsolutePath().getParent();
    boolean exists = Files.exists(file);
    if (folder == null || !Files.isDirectory(folder) || (exists && !Files.isRegularFile(file))) {
      throw Failure.badInput("--to: " + file + " must be a regular file in a folder that exists.");
    }
    if (exists) {
      call.confirm("Overwrite " + file + " and lose any comments in it?");
    }
    if (!call.isDryRun()) {
      boolean json = file.toString().toLowerCase(Locale.ROOT).endsWith(".json");
      save(file, json ? StoredForm.write(rules) + "\n" : RuleFile.write(rules));
    }
    return new Saved(file, rules.rules().size(), call.isDryRun());
  }

  /**
   * Writes the file atomically. A truncated rule file can still be valid, and syncing it would
   * delete rules.
   */
  private static void save(Path file, String text) {
    try {
      Path real = Files.exists(file) ? file.toRealPath() : file;
      Path draft = real.resolveSibling("." + real.getFileName() + ".part");
      try {
        Files.writeString(draft, text);
        Files.move(draft, real, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
