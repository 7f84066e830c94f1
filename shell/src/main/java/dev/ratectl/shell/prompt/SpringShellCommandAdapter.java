package dev.ratectl.shell.prompt;

import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.ShellSession;
import java.util.List;
import org.springframework.shell.core.command.Command;
import org.springframework.shell.core.command.CommandArgument;
import org.springframework.shell.core.command.CommandContext;
import org.springframework.shell.core.command.ExitStatus;
import org.springframework.shell.core.command.ParsedInput;

/**
 * Adapts a ratectl command to Spring Shell's registry. The command receives its words exactly as
 * they were typed.
 */
record SpringShellCommandAdapter(CommandSpec spec, ShellSession session) implements Command {
  static ParsedInput input(String name, List<String> words) {
    ParsedInput.Builder input = ParsedInput.builder().commandName(name);
    for (int index = 0; index < words.size(); index++) {
      input.addArgument(CommandArgument.with().index(index).value(words.get(index)).build());
    }
    return input.build();
  }

  @Override
  public String getName() {
    return spec.name();
  }

  @Override
  public String getDescription() {
    return spec.summary();
  }

  @Override
  public ExitStatus execute(CommandContext context) {
    ExitCode code =
        session.run(
            context.parsedInput().arguments().stream().map(CommandArgument::value).toList());
    return new ExitStatus(code.number(), code.meaning());
  }
}
