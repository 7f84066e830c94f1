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
            "A sandbox that was running comes back up empty. Servers that it was given with"
                + " --redis, --mongo or --url are forgotten, and their data is left alone.")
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
        ? SandboxView.of(sandbox, true, "The sandbox is up again, with nothing of its old data.")
        : new SandboxCommands.Outcome(true, "The sandbox's data is deleted.");
  }
}
