package dev.ratectl.shell.chain;

import dev.ratectl.chain.offline.Submission;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.settings.Setting;
import dev.ratectl.shell.settings.Target;
import java.nio.file.Path;
import java.util.List;

/** {@code chain submit}. */
final class ChainSubmit implements Command {
  private static final Option<Path> FILE =
      Option.argument("FILE", Value.FILE, "The file that --out wrote, or - for standard input");

  @Override
  public Spec spec() {
    return Spec.of("chain submit", "Send a change that was signed ahead of time")
        .detail(
            "This needs no key. It shows what the transaction does, checks that it has not"
                + " been used and that its signer still has the role, sends it, and reads the"
                + " state back. Use --dry-run for a drill: it runs every check and sends nothing.")
        .detail("A missing signature is added from --keypair or --fee-payer.")
        .with(FILE)
        .example("chain submit pause.json --dry-run")
        .example("chain submit pause.json");
  }

  @Override
  public Result run(Invocation call) {
    Path file = call.get(FILE);
    Submission submission =
        file.toString().equals("-") ? Detour.read(call.standardInput()) : Detour.read(file);
    ChainConnection chain = ChainConnection.forSending(call);
    Target target = Target.of(call);
    if (target.find(Setting.PROGRAM_ID).isPresent()
        && !chain.programId().equals(submission.program())) {
      throw Failure.failed(
          "wrong_program",
          "The transaction was signed for the program "
              + submission.program()
              + ", not for "
              + chain.programId()
              + ". Nothing was sent. Choose the profile or the --program-id that it is meant for.");
    }
    for (Setting setting : List.of(Setting.KEYPAIR, Setting.FEE_PAYER)) {
      if (!submission.transaction().absentSigners().isEmpty()) {
        submission = submission.signedBy(target.find(setting).map(chain::key).stream().toList());
      }
    }
    chain.announce();
    return SignedChangeSubmitter.submit(call, chain, submission);
  }
}
