package dev.ratectl.shell.program;

import static dev.ratectl.shell.program.ProgramCommands.NAME;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.loader.Handover;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.chain.Changed;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.settings.Setting;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code program set-authority}. */
final class ProgramSetAuthority implements Command {
  private static final Option<String> KEY =
      Option.argument(
              "KEY",
              Setting.KEYPAIR.option().value(),
              "The new upgrade authority: an address, such as a multisig's vault, or a key file")
          .optional();
  private static final Option<Boolean> FINAL =
      Option.flag("final", "Remove the upgrade authority, so that the code can never change");

  /**
   * The upgrade authority before and after the change, with what the operator should know about the
   * program.
   */
  record Terms(
      String programId,
      @Nullable String previousAuthority,
      @Nullable String upgradeAuthority,
      @Nullable String admin,
      boolean matches) {
    void describe(Text text) {
      text.field("Program", programId);
      text.field("Code", matches ? "the bundled image" : Style.WARN.of("not the bundled image"));
      text.field("Authority before", previousAuthority == null ? "none" : previousAuthority);
      text.field(
          "Authority after",
          upgradeAuthority == null ? "none: the code can never change" : upgradeAuthority);
      if (admin != null) {
        text.field(
            "Admin",
            admin,
            upgradeAuthority == null ? ", whose role cannot be reclaimed if its key is lost" : "");
      }
    }
  }

  record Handed(
      boolean changed,
      @Nullable String signature,
      boolean dryRun,
      long feeLamports,
      @JsonUnwrapped Terms terms)
      implements Changed {
    @Override
    public void describe(Text text) {
      if (changed) {
        text.line("Changed the upgrade authority.");
      } else if (feeLamports > 0) {
        text.line(
            "Dry run: this would change the upgrade authority, for a fee of ",
            Lamports.asSol(feeLamports),
            ".");
      } else {
        text.line("The upgrade authority is already in that state. Nothing was sent.");
      }
      terms.describe(text);
      if (signature != null) {
        text.signature(signature);
      }
    }
  }

  @Override
  public Spec spec() {
    return Spec.of("program set-authority", "Transfer or permanently remove the upgrade authority")
        .detail(
            "The new authority does not sign, so check its address: you cannot undo the"
                + " transfer. The upgrade authority can replace the code and reclaim the admin"
                + " role. --final removes both powers permanently, and is refused before `chain"
                + " init`.")
        .with(KEY, FINAL, NAME, ChainConnection.PRICE)
        .example("program set-authority --final --dry-run");
  }

  @Override
  public Result run(Invocation call) {
    if (call.has(KEY) == call.has(FINAL)) {
      throw Failure.badInput("Give either the new authority's KEY or --final.");
    }
    ChainConnection chain = ChainConnection.forSending(call);
    Optional<Address> successor = call.find(KEY).map(chain::addressOf);
    BundledProgram bundled = call.get(NAME);
    Address program = ProgramCommands.programId(call);
    var by = ProgramCommands.deployer(chain);
    chain.announce();
    Handover handover = bundled.planHandover(chain.sender(), by, program, successor);
    var terms =
        new Terms(
            program.toString(),
            text(handover.program().authority()),
            text(successor),
            text(BundledProgram.adminOf(chain.sender(), program)),
            handover.program().image().sameCodeAs(bundled.image()));
    if (handover.draft().isEmpty()) {
      return new Handed(false, null, call.isDryRun(), 0, terms);
    }
    Draft draft = handover.draft().get().withMemo(call.reason().orElse(null));
    if (call.isDryRun()) {
      return new Handed(false, null, true, chain.sender().simulate(draft).fee(), terms);
    }
    chain.confirm(
        successor
            .map(key -> "Transfer the upgrade authority to " + key + "?")
            .orElse("Remove the upgrade authority permanently?"),
        terms::describe);
    var receipt = chain.sender().send(draft);
    return new Handed(
        true, receipt.signature().toString(), false, receipt.execution().fee(), terms);
  }

  private static @Nullable String text(Optional<Address> address) {
    return address.map(Address::toString).orElse(null);
  }
}
