package dev.ratectl.shell.commands.setup.sandbox;

import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;

/** {@code sandbox reset}. */
final class SandboxResetCommand implements Command {
  @Override
  public CommandSpec spec() {
    return CommandSpec.of("sandbox reset", "Delete the sandbox's data and keys")
        .detail(
            "A sandbox that was running is restarted with no data. It stops using any"
                + " servers that were given with --redis, --mongo or --url, and does not touch"
                + " their data.")
        .example("sandbox reset");
  }

  @Override
  public CommandResult run(Invocation call) {
    Sandbox sandbox = new Sandbox(call);
    if (call.isDryRun()) {
      return new SandboxCommands.MessageResult(
          false, "Dry run: this would delete " + sandbox.folder() + ".");
    }
    return sandbox.reset()
        ? SandboxView.of(sandbox, true, "The sandbox was restarted, and its old data was deleted.")
        : new SandboxCommands.MessageResult(true, "The sandbox's data was deleted.");
  }
}
