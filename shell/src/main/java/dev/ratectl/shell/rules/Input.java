package dev.ratectl.shell.rules;

import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.replay.AccessLog;
import dev.ratectl.rules.text.TextFile;
import dev.ratectl.shell.command.Invocation;
import java.nio.file.Path;

/** A file that a command reads. The path {@code -} means standard input. */
record Input(Path path) {
  boolean isStandard() {
    return path.toString().equals("-");
  }

  String name() {
    return isStandard() ? "standard input" : path.toString();
  }

  String text(Invocation call) {
    return isStandard()
        ? TextFile.read(call.standardInput(), name(), RuleFile.MAX_BYTES)
        : TextFile.read(path, RuleFile.MAX_BYTES);
  }

  /** Parses the file as a rule file, and prints its warnings. */
  RuleSet rules(Invocation call) {
    RuleFile file = RuleFile.parse(text(call), name());
    file.warnings().forEach(call.console()::warn);
    return file.rules();
  }

  AccessLog log(Invocation call) {
    return isStandard() ? AccessLog.of(call.standardInput(), name()) : AccessLog.open(path);
  }
}
