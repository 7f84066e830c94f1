package dev.ratectl.shell.sandbox;

import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;

/** {@code sandbox reset}. */
final class SandboxReset implements Command {
  @Override
  public Spec spec() {
    return Spec.of("sandbox reset", "Delete the sandbox's data and keys")
        .detail(
            "A sandbox that was running is restarted with no data. It stops using any"
                + " servers that were given with --redis, --mongo or --url, and does not touch"
                + " their data.")
        .example("sandbox reset");
  }

  @Override
  public Result run(Invocation call) {
    Sandbox sandbox = new Sandbox(call);
    if (call.isDryRun()) {
      return new SandboxCommands.Outcome(
          false, "Dry run: this would delete " + sandbox.folder() + ".");
    }
    return sandbox.reset()
        ? SandboxView.of(sandbox, true, "The sandbox was restarted, and its old data was deleted.")
        : new SandboxCommands.Outcome(true, "The sandbox's data was deleted.");
  }
}
