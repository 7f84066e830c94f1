package dev.ratectl.shell.commands.setup.sandbox;

import dev.ratectl.shell.framework.settings.Profile;
import dev.ratectl.shell.framework.settings.ProfileStore;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.FallibleTask;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;

/** {@code sandbox up}. */
final class SandboxUpCommand implements Command {
  private static final Option<SandboxServer.NodeType> NODE =
      Option.of(
          "node",
          "NODE",
          ValueType.choice(SandboxServer.NodeType.class),
          "litesvm, or validator for an installed solana-test-validator");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("sandbox up", "Start the sandbox, keeping any existing data")
        .detail(
            "Starts Redis, a MongoDB-compatible server and a Solana node on free loopback"
                + " ports, deploys both programs, and writes the profile named sandbox. The"
                + " servers keep running after this command ends. With --redis, --mongo or --url,"
                + " the sandbox uses a server that is already running on loopback, until the next"
                + " reset. It ignores the current profile and the environment variables that"
                + " select a target.")
        .with(NODE)
        .example("sandbox up")
        .example("sandbox up --node validator");
  }

  @Override
  public CommandResult run(Invocation call) {
    Sandbox.UpOptions options = Sandbox.UpOptions.of(call, call.find(NODE));
    Sandbox sandbox = new Sandbox(call);
    if (call.isDryRun()) {
      return new SandboxCommands.MessageResult(
          false, "Dry run: this would start the sandbox in " + sandbox.folder() + ".");
    }
    boolean changed = sandbox.up(options);
    ProfileStore profiles = ProfileStore.of(call);
    FallibleTask.run(profiles::current)
        .value()
        .flatMap(current -> current)
        .filter(current -> !current.equals(Profile.SANDBOX))
        .ifPresent(
            current ->
                call.console()
                    .warn(
                        "The current profile is "
                            + current
                            + ". Add -p sandbox to use the sandbox."));
    return SandboxView.of(
        sandbox, changed, changed ? "The sandbox is up." : "The sandbox was already up.");
  }
}
