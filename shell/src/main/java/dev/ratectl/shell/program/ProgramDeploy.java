package dev.ratectl.shell.program;

import static dev.ratectl.shell.program.ProgramCommands.NAME;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.loader.Buffer;
import dev.ratectl.chain.loader.DeployPlan;
import dev.ratectl.chain.loader.Deployer;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.chain.send.Receipt;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.chain.Changed;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.terminal.Text;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** {@code program deploy}. */
final class ProgramDeploy implements Command {
  private static final Option<Boolean> STAGE =
      Option.flag(
          "stage",
          "Upload an upgrade and transfer its buffer to the upgrade authority, such as a"
              + " multisig");
  private static final Option<Boolean> ABANDON =
      Option.flag("abandon", "Cancel an interrupted upload, and refund its deposit");

  record Preview(
      boolean changed,
      @Nullable String signature,
      boolean dryRun,
      @JsonUnwrapped DeployReport report,
      @JsonIgnore @Nullable Failure obstacle)
      implements Changed {
    @Override
    public void describe(Text text) {
      text.paragraph("Dry run: this would ", report.deed(), ".");
      report.describeCost(text);
    }

    @Override
    public Optional<Failure> problem() {
      return Optional.ofNullable(obstacle);
    }
  }

  record Deployed(boolean changed, @Nullable String signature, @JsonUnwrapped DeployReport report)
      implements Changed {
    @Override
    public void describe(Text text) {
      report.describeOutcome(text);
      if (changed && report.action() == DeployPlan.Kind.NOTHING) {
        text.paragraph("Closed a leftover buffer, and refunded its deposit.");
      }
      if (signature != null) {
        text.signature(signature);
      }
    }
  }

  record Abandoned(
      boolean changed, @Nullable String signature, boolean dryRun, String buffer, long lamports)
      implements Changed {
    @Override
    public void describe(Text text) {
      if (lamports == 0) {
        text.paragraph("This key has no open upload for that program.");
        return;
      }
      text.paragraph(
          dryRun ? "Dry run: this would close" : "Closed",
          " the buffer ",
          buffer,
          ", for a refund of ",
          Lamports.asSol(lamports),
          ".");
      if (signature != null) {
        text.signature(signature);
      }
    }
  }

  @Override
  public Spec spec() {
    return Spec.of("program deploy", "Deploy a bundled program, or upgrade it")
        .detail(
            "The signer becomes the upgrade authority. If no program id is set, the address"
                + " is derived from the signer and the program's name, and is saved in a profile"
                + " that has none.")
        .detail(
            "The cost is shown first. After an interruption, run the command again: it"
                + " sends only what is missing.")
        .with(NAME, Whereabouts.PROGRAM_KEYPAIR, STAGE, ABANDON, ChainConnection.PRICE)
        .example("program deploy --dry-run")
        .example("program deploy --name owner-limiter");
  }

  @Override
  public Result run(Invocation call) {
    if (call.has(STAGE) && call.has(ABANDON)) {
      throw Failure.badInput("--stage and --abandon cannot be used together. Choose one.");
    }
    ChainConnection chain = ChainConnection.forSending(call);
    BundledProgram bundled = call.get(NAME);
    Deployer by = ProgramCommands.deployer(chain);
    var whereabouts = new Whereabouts(call);
    Signer program = whereabouts.program(by);
    chain.announce();
    if (call.has(ABANDON)) {
      return abandon(call, chain, Buffer.read(chain.rpc(), by, program.address()));
    }
    DeployPlan plan =
        call.has(STAGE)
            ? bundled.planStaging(chain.sender(), by, program.address())
            : bundled.planDeployment(chain.sender(), by, program);
    whereabouts.requireNamedForUpgrade(plan);
    DeployReport report = DeployReport.of(bundled, plan, by.authority().address());
    if (call.isDryRun()) {
      return plan.cost().transactions() == 0
          ? new Deployed(false, null, report)
          : preview(plan, report);
    }
    Optional<Receipt> receipt =
        plan.cost().transactions() == 0 ? Optional.empty() : send(call, chain, plan, report);
    whereabouts.remember(plan.program());
    return new Deployed(
        receipt.isPresent(), receipt.map(sent -> sent.signature().toString()).orElse(null), report);
  }

  private static Result preview(DeployPlan plan, DeployReport report) {
    try {
      plan.requireAffordable();
      return new Preview(false, null, true, report, null);
    } catch (ChainException e) {
      return new Preview(false, null, true, report, Failure.of(e));
    }
  }

  private static Optional<Receipt> send(
      Invocation call, ChainConnection chain, DeployPlan plan, DeployReport report) {
    call.console().preview(report::describeCost);
    plan.requireAffordable();
    String question = "Go ahead and " + report.deed() + "?";
    if (plan.present().filter(present -> !call.get(NAME).resembles(present.image())).isPresent()) {
      chain.confirm(
          "A different program is deployed at that address, and would be replaced. " + question,
          text -> {});
    } else {
      chain.confirmWhereCareful(question, text -> {});
    }
    var sent = new AtomicInteger();
    return plan.apply(
        call.reason().orElse(null),
        () ->
            call.console()
                .progress("Uploading", sent.incrementAndGet(), plan.cost().transactions()));
  }

  private static Result abandon(Invocation call, ChainConnection chain, Buffer buffer) {
    String address = buffer.address().toString();
    if (!buffer.isOpen() || call.isDryRun()) {
      return new Abandoned(
          false, null, call.isDryRun(), address, buffer.isOpen() ? buffer.lamports() : 0);
    }
    Draft closing = buffer.closing().withMemo(call.reason().orElse(null));
    chain.confirmWhereCareful("Close the buffer " + address + "?", text -> {});
    return new Abandoned(
        true,
        chain.sender().send(closing).signature().toString(),
        false,
        address,
        buffer.lamports());
  }
}
