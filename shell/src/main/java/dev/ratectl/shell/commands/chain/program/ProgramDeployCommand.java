package dev.ratectl.shell.commands.chain.program;

import static dev.ratectl.shell.commands.chain.program.ProgramCommands.NAME;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.loader.DeployPlan;
import dev.ratectl.chain.loader.DeployerKeys;
import dev.ratectl.chain.loader.ProgramBuffer;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.chain.send.Receipt;
import dev.ratectl.shell.commands.chain.support.ChainChangeResult;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** {@code program deploy}. */
final class ProgramDeployCommand implements Command {
  private static final Option<Boolean> STAGE =
      Option.flag(
          "stage",
          "Upload an upgrade and transfer its buffer to the upgrade authority, such as a"
              + " multisig");
  private static final Option<Boolean> ABANDON =
      Option.flag("abandon", "Cancel an interrupted upload, and refund its deposit");

  record DryRunResult(
      boolean changed,
      @Nullable String signature,
      boolean dryRun,
      @JsonUnwrapped DeployReport report,
      @JsonIgnore @Nullable CommandException failure)
      implements ChainChangeResult {
    @Override
    public void describe(TextOutput text) {
      text.paragraph("Dry run: this would ", report.actionPhrase(), ".");
      report.describeCost(text);
    }

    @Override
    public Optional<CommandException> problem() {
      return Optional.ofNullable(failure);
    }
  }

  record DeployResult(
      boolean changed, @Nullable String signature, @JsonUnwrapped DeployReport report)
      implements ChainChangeResult {
    @Override
    public void describe(TextOutput text) {
      report.describeOutcome(text);
      if (changed && report.action() == DeployPlan.Kind.NOTHING) {
        text.paragraph("Closed a leftover buffer, and refunded its deposit.");
      }
      if (signature != null) {
        text.signature(signature);
      }
    }
  }

  record AbandonResult(
      boolean changed, @Nullable String signature, boolean dryRun, String buffer, long lamports)
      implements ChainChangeResult {
    @Override
    public void describe(TextOutput text) {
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
  public CommandSpec spec() {
    return CommandSpec.of("program deploy", "Deploy a bundled program, or upgrade it")
        .detail(
            "The signer becomes the upgrade authority. If no program id is set, the address"
                + " is derived from the signer and the program's name, and is saved in a profile"
                + " that has none.")
        .detail(
            "The cost is shown first. After an interruption, run the command again: it"
                + " sends only what is missing.")
        .with(
            NAME,
            ProgramAddressResolver.PROGRAM_KEYPAIR,
            STAGE,
            ABANDON,
            ChainConnection.COMPUTE_UNIT_PRICE)
        .example("program deploy --dry-run")
        .example("program deploy --name owner-limiter");
  }

  @Override
  public CommandResult run(Invocation call) {
    if (call.has(STAGE) && call.has(ABANDON)) {
      throw CommandException.badInput("--stage and --abandon cannot be used together. Choose one.");
    }
    ChainConnection chain = ChainConnection.forSending(call);
    BundledProgram bundled = call.get(NAME);
    DeployerKeys deployer = ProgramCommands.deployer(chain);
    var addressResolver = new ProgramAddressResolver(call);
    Signer program = addressResolver.resolve(deployer);
    chain.announceTarget();
    if (call.has(ABANDON)) {
      return abandon(call, chain, ProgramBuffer.read(chain.rpc(), deployer, program.address()));
    }
    DeployPlan plan =
        call.has(STAGE)
            ? bundled.planStaging(chain.sender(), deployer, program.address())
            : bundled.planDeployment(chain.sender(), deployer, program);
    addressResolver.requireExplicitAddressForUpgrade(plan);
    DeployReport report = DeployReport.of(bundled, plan, deployer.authority().address());
    if (call.isDryRun()) {
      return plan.cost().transactions() == 0
          ? new DeployResult(false, null, report)
          : preview(plan, report);
    }
    Optional<Receipt> receipt =
        plan.cost().transactions() == 0 ? Optional.empty() : send(call, chain, plan, report);
    addressResolver.saveToProfile(plan.program());
    return new DeployResult(
        receipt.isPresent(), receipt.map(sent -> sent.signature().toString()).orElse(null), report);
  }

  private static CommandResult preview(DeployPlan plan, DeployReport report) {
    try {
      plan.requireAffordable();
      return new DryRunResult(false, null, true, report, null);
    } catch (ChainException e) {
      return new DryRunResult(false, null, true, report, CommandException.of(e));
    }
  }

  private static Optional<Receipt> send(
      Invocation call, ChainConnection chain, DeployPlan plan, DeployReport report) {
    call.console().preview(report::describeCost);
    plan.requireAffordable();
    String prompt = "Go ahead and " + report.actionPhrase() + "?";
    if (plan.existingProgram()
        .filter(present -> !call.get(NAME).resembles(present.image()))
        .isPresent()) {
      chain.confirm(
          "A different program is deployed at that address, and would be replaced. " + prompt,
          text -> {});
    } else {
      chain.confirmIfProtected(prompt, text -> {});
    }
    var sent = new AtomicInteger();
    return plan.apply(
        call.reason().orElse(null),
        () ->
            call.console()
                .progress("Uploading", sent.incrementAndGet(), plan.cost().transactions()));
  }

  private static CommandResult abandon(
      Invocation call, ChainConnection chain, ProgramBuffer buffer) {
    String address = buffer.address().toString();
    if (!buffer.isOpen() || call.isDryRun()) {
      return new AbandonResult(
          false, null, call.isDryRun(), address, buffer.isOpen() ? buffer.lamports() : 0);
    }
    Draft closing = buffer.closeDraft().withMemo(call.reason().orElse(null));
    chain.confirmIfProtected("Close the buffer " + address + "?", text -> {});
    return new AbandonResult(
        true,
        chain.sender().send(closing).signature().toString(),
        false,
        address,
        buffer.lamports());
  }
}
