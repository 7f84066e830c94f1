package dev.ratectl.shell.commands.chain.config;

import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.offline.SignedAdminTransaction;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.chain.support.OfflineSigning;
import dev.ratectl.shell.commands.chain.support.SignedChangeSubmitter;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** {@code chain submit}. */
final class ChainSubmitCommand implements Command {
  private static final Option<Path> FILE =
      Option.argument("FILE", ValueType.FILE, "The file that --out wrote, or - for standard input");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("chain submit", "Send a change that was signed ahead of time")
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
  public CommandResult run(Invocation call) {
    Path file = call.get(FILE);
    SignedAdminTransaction signedTransaction =
        file.toString().equals("-")
            ? OfflineSigning.readSignedFile(call.standardInput())
            : OfflineSigning.readSignedFile(file);
    ChainConnection chain = ChainConnection.forSending(call);
    ResolvedTarget target = ResolvedTarget.of(call);
    if (target.find(Setting.PROGRAM_ID).isPresent()
        && !chain.programId().equals(signedTransaction.program())) {
      throw CommandException.failed(
          "wrong_program",
          "The transaction was signed for the program "
              + signedTransaction.program()
              + ", not for "
              + chain.programId()
              + ". Nothing was sent. Choose the profile or the --program-id that it is meant for.");
    }
    var keys = new ArrayList<Signer>();
    for (Setting setting : List.of(Setting.KEYPAIR, Setting.FEE_PAYER)) {
      if (!signedTransaction.transaction().absentSigners(keys).isEmpty()) {
        target.find(setting).map(chain::key).ifPresent(keys::add);
      }
    }
    chain.announceTarget();
    return SignedChangeSubmitter.submit(call, chain, signedTransaction, keys);
  }
}
