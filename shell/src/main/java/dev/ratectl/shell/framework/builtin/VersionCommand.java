package dev.ratectl.shell.framework.builtin;

import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.ResourceBundle;

/** {@code version}. */
final class VersionCommand implements Command {
  record Versions(String version, String java) implements CommandResult.ReadOnly {
    @Override
    public void describe(TextOutput text) {
      text.line("ratectl ", version, " (Java ", java, ")");
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("version", "Show the version").example("--version");
  }

  @Override
  public CommandResult run(Invocation call) {
    String version = ResourceBundle.getBundle("dev.ratectl.shell.build").getString("version");
    return new Versions(version, System.getProperty("java.version"));
  }
}
