package dev.ratectl.shell.commands.web2.support;

import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.shell.framework.input.TextInput;
import dev.ratectl.shell.framework.spec.Invocation;
import java.nio.file.Path;
import java.util.function.Consumer;

/** A file that a command reads. The path {@code -} means standard input. */
public record InputFile(Path path) {
  public boolean isStandardInput() {
    return text().isStandardInput();
  }

  public String name() {
    return text().name();
  }

  /** The name for a report, which is made to be shared and so leaves out the folder. */
  public String shortName() {
    return isStandardInput() ? name() : String.valueOf(path.getFileName());
  }

  public String readText(Invocation call) {
    return text().read(call, RuleFile.MAX_BYTES);
  }

  /** Parses the file as a rule file, and prints its warnings. */
  public RuleSet readRules(Invocation call) {
    return readRules(call, call.console()::warn);
  }

  public RuleSet readRules(Invocation call, Consumer<String> warn) {
    RuleFile file = RuleFile.parse(readText(call), name());
    file.warnings().forEach(warn);
    return file.rules();
  }

  private TextInput text() {
    return new TextInput(path);
  }
}
