package dev.ratectl.shell.chain;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Applied;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.offline.Submission;
import dev.ratectl.chain.send.Sender;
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
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code chain submit}. */
final class ChainSubmit implements Command {
  private static final Option<Path> FILE =
      Option.argument("FILE", Value.FILE, "What --out wrote, or - for standard input");

  @Override
  public Spec spec() {
    return Spec.of("chain submit", "Send a change that was signed ahead of time")
        .detail(
            "It needs no key. It shows what the file does, checks that it is unspent and that its signer"
                + " still has the role, sends it, and reads the state back. --dry-run is the drill: every"
                + " check, and nothing sent.")
        .detail("A signature that is still absent is added from --keypair or --fee-payer.")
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
          "It was signed for the program "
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
    return submit(call, chain, submission);
  }

  static Changed submit(Invocation call, ChainConnection chain, Submission submission) {
    call.console().preview(text -> Submitted.words(text, submission));
    List<Address> absent = submission.transaction().absentSigners();
    if (!absent.isEmpty()) {
      throw Failure.badInput(
          "It lacks the signature of " + absent.get(0) + ". Give that key with --keypair.");
    }
    Sender sender = chain.sender();
    Cost quote = Cost.of(List.of(), submission.check(sender).fee(), 0);
    List<String> actions = submission.actions().stream().map(Action::describe).toList();
    if (call.isDryRun()) {
      return new Submitted(false, null, true, actions, null, quote);
    }
    AdminChange.confirm(chain, submission.actions(), quote::describe);
    Applied applied = submission.send(sender);
    Cost cost = Cost.of(applied.signatures(), applied.fee(), 0);
    return new Submitted(
        applied.changed(),
        cost.lastSignature(),
        false,
        actions,
        readBack(call, chain, submission),
        cost);
  }

  private static @Nullable Boolean readBack(
      Invocation call, ChainConnection chain, Submission submission) {
    Optional<Boolean> inForce = chain.afterwards(() -> submission.isInForce(chain.sender()));
    if (inForce.isEmpty()) {
      call.console().warn("It landed, but the state could not be read back. See `chain show`.");
    } else if (!inForce.get()) {
      call.console().warn("It landed, but someone has undone it since. See `chain history`.");
    }
    return inForce.orElse(null);
  }
}
