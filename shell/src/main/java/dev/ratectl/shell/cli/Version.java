package dev.ratectl.shell.cli;

import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.terminal.Text;
import java.util.ResourceBundle;

/** {@code version}. */
final class Version implements Command {
  record Versions(String version, String java) implements Result {
    @Override
    public void describe(Text text) {
      text.line("ratectl ", version, " (Java ", java, ")");
    }
  }

  @Override
  public Spec spec() {
    return Spec.of("version", "Show the version").example("--version");
  }

  @Override
  public Result run(Invocation call) {
    String version = ResourceBundle.getBundle("dev.ratectl.shell.build").getString("version");
    return new Versions(version, System.getProperty("java.version"));
  }
}
