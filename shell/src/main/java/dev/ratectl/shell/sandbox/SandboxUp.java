package dev.ratectl.shell.sandbox;

import dev.ratectl.shell.command.Attempt;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.settings.Home;
import dev.ratectl.shell.settings.Profile;
import dev.ratectl.shell.settings.Profiles;

/** {@code sandbox up}. */
final class SandboxUp implements Command {
  private static final Option<Part.Node> NODE =
      Option.of(
          "node",
          "NODE",
          Value.choice(Part.Node.class),
          "litesvm, or validator for an installed solana-test-validator");

  @Override
  public Spec spec() {
    return Spec.of("sandbox up", "Start the sandbox, keeping any existing data")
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
  public Result run(Invocation call) {
    Sandbox.Wishes wishes = Sandbox.Wishes.of(call, call.find(NODE));
    Sandbox sandbox = new Sandbox(call);
    if (call.isDryRun()) {
      return new SandboxCommands.Outcome(
          false, "Dry run: this would start the sandbox in " + sandbox.folder() + ".");
    }
    boolean changed = sandbox.up(wishes);
    Profiles profiles = new Profiles(new Home(call.session().variables()));
    Attempt.now(profiles::current)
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
