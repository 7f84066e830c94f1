package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.disk.AtomicFiles;
import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.file.StoredRuleSetCodec;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.shell.framework.output.OutputFiles;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Prints the rule file that a command produces, or saves it if {@code --to} is given. */
final class RuleFileOutput {
  static final Option<Path> TO =
      Option.of("to", "FILE", ValueType.FILE, "Save to this file instead of printing");

  /** The JSON output must be a valid rule file too, so it has no extra fields. */
  record Printed(RuleSet rules) implements CommandResult.ReadOnly {
    @Override
    public Object json() {
      return RuleFile.tree(rules);
    }

    @Override
    public void describe(TextOutput text) {
      text.data(RuleFile.write(rules));
    }
  }

  record Saved(Path file, int ruleCount, boolean dryRun) implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      String rules = RulesCommands.pluralise(ruleCount, "rule");
      text.line(dryRun ? "Dry run: this would save " : "Saved ", rules, " to ", file, ".");
    }
  }

  private RuleFileOutput() {}

  static CommandResult printOrSave(Invocation call, RuleSet rules) {
    Path file = call.find(TO).filter(path -> !OutputFiles.isStandardOutput(path)).orElse(null);
    if (file == null) {
      return new Printed(rules);
    }
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder) || Files.isDirectory(file)) {
      throw CommandException.badInput("--to: " + file + " must be a file in a folder that exists.");
    }
    if (Files.isRegularFile(file)) {
      call.confirm("Overwrite " + file + " and lose any comments in it?");
    }
    if (!call.isDryRun()) {
      boolean json = file.toString().toLowerCase(Locale.ROOT).endsWith(".json");
      writeAtomically(file, json ? StoredRuleSetCodec.write(rules) + "\n" : RuleFile.write(rules));
    }
    return new Saved(file, rules.rules().size(), call.isDryRun());
  }

  /**
   * Writes the file atomically. A truncated rule file can still be valid, and syncing it would
   * delete rules.
   */
  private static void writeAtomically(Path file, String text) {
    try {
      AtomicFiles.write(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
