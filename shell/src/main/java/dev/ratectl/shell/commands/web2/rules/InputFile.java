package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.text.TextFile;
import dev.ratectl.shell.framework.spec.Invocation;
import java.nio.file.Path;

/** A file that a command reads. The path {@code -} means standard input. */
record InputFile(Path path) {
  boolean isStandardInput() {
    return path.toString().equals("-");
  }

  String name() {
    return isStandardInput() ? "standard input" : path.toString();
  }

  String readText(Invocation call) {
    return isStandardInput()
        ? TextFile.read(call.standardInput(), name(), RuleFile.MAX_BYTES)
        : TextFile.read(path, RuleFile.MAX_BYTES);
  }

  /** Parses the file as a rule file, and prints its warnings. */
  RuleSet readRules(Invocation call) {
    RuleFile file = RuleFile.parse(readText(call), name());
    file.warnings().forEach(call.console()::warn);
    return file.rules();
  }
}
