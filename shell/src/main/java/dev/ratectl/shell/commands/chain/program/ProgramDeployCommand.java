package dev.ratectl.shell.commands.chain.program;

import static dev.ratectl.shell.commands.chain.program.ProgramCommands.NAME;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.loader.DeployPlan;
import dev.ratectl.chain.loader.DeployerKeys;
import dev.ratectl.chain.offline.SquadsVault;
import dev.ratectl.chain.send.Receipt;
import dev.ratectl.shell.commands.chain.support.ChainChangeResult;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.chain.support.MultisigExport;
import dev.ratectl.shell.commands.chain.support.ReadCheck;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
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
      @Nullable ReadCheck readCheck,
      @JsonIgnore String actionPhrase,
      @JsonIgnore @Nullable CommandException failure)
      implements ChainChangeResult {
    @Override
    public void describe(TextOutput text) {
      text.paragraph("Dry run: this would ", actionPhrase, ".");
      report.describeCost(text);
      ReadCheck.describe(text, readCheck, 0);
    }

    @Override
    public Optional<CommandException> problem() {
      return Optional.ofNullable(failure);
    }
  }

  record DeployResult(
      boolean changed,
      @Nullable String signature,
      @JsonUnwrapped DeployReport report,
      long feeLamports,
      @Nullable ReadCheck readCheck,
      DeployInitialization.@Nullable Outcome init,
      @JsonIgnore boolean closedBuffer)
      implements ChainChangeResult {
    static DeployResult of(
        ReadCheck.Planned<DeployPlan> planned,
        DeployReport report,
        Optional<Receipt> receipt,
        Optional<DeployInitialization.Outcome> init) {
      String signature =
          init.map(DeployInitialization.Outcome::signature)
              .or(() -> receipt.map(sent -> sent.signature().toString()))
              .orElse(null);
      long fee =
          planned.fee()
              + planned.plan().feesPaid()
              + init.map(DeployInitialization.Outcome::fee).orElse(0L);
      return new DeployResult(
          signature != null,
          signature,
          report,
          fee,
          planned.check(),
          init.orElse(null),
          receipt.isPresent() && report.action() == DeployPlan.Kind.NOTHING);
    }

    @Override
    public void describe(TextOutput text) {
      report.describeOutcome(text);
      if (closedBuffer) {
        text.paragraph("Closed a leftover buffer, and refunded its deposit.");
      }
      if (init != null) {
        init.describe(text);
      }
      ReadCheck.describe(text, readCheck, feeLamports);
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
        .detail(
            "Whoever initialises a new rate-limiter first becomes its admin. Add --init and"
                + " the limits to do that in the same command.")
        .detail(
            "If the upgrade authority is a Squads vault, --stage --multisig uploads with any funded key, and prints the upgrade as a message to import. --abandon --multisig prints the message that discards a staged upgrade.")
        .with(
            NAME,
            ProgramAddressResolver.PROGRAM_KEYPAIR,
            STAGE,
            ABANDON,
            ChainConnection.COMPUTE_UNIT_PRICE,
            MultisigExport.MULTISIG,
            MultisigExport.VAULT_INDEX)
        .with(DeployInitialization.OPTIONS)
        .example("program deploy --dry-run")
        .example("program deploy --init --max-requests 100 --window 60s")
        .example("program deploy --name owner-limiter");
  }

  @Override
  public CommandResult run(Invocation call) {
    List<String> modes =
        Stream.of(STAGE, ABANDON, DeployInitialization.INIT)
            .filter(call::has)
            .map(Option::label)
            .toList();
    if (modes.size() > 1) {
      throw CommandException.badInput(
          modes.get(0) + " and " + modes.get(1) + " cannot be used together. Choose one.");
    }
    Optional<SquadsVault> squads = MultisigExport.findVault(call);
    if (squads.isPresent() && !call.has(STAGE) && !call.has(ABANDON)) {
      throw CommandException.badInput(
          "--multisig needs --stage, with which your key uploads the code and pays a deposit. The multisig then approves the upgrade.");
    }
    ChainConnection chain = ChainConnection.forSending(call);
    BundledProgram bundled = call.get(NAME);
    DeployerKeys deployer = UploadKeyFile.addIfNeeded(call, ProgramCommands.deployer(chain));
    var addressResolver = new ProgramAddressResolver(call);
    Signer program = addressResolver.resolve(deployer);
    Optional<DeployInitialization> init = DeployInitialization.of(call, chain);
    Optional<MultisigUpgrade> multisig =
        squads.map(vault -> new MultisigUpgrade(call, vault, deployer, program.address()));
    chain.announceTarget();
    if (call.has(ABANDON)) {
      return multisig.isPresent()
          ? multisig.get().exportAbandonment()
          : AbandonUploadResult.run(call, deployer, program.address());
    }
    ReadCheck.Planned<DeployPlan> planned =
        ReadCheck.plan(
            call,
            () ->
                call.has(STAGE)
                    ? bundled.planStaging(chain.sender(), deployer, program.address())
                    : bundled.planDeployment(chain.sender(), deployer, program),
            DeployPlan::skipsWork);
    addressResolver.requireExplicitAddressForUpgrade(planned.plan());
    multisig.ifPresent(upgrade -> upgrade.requireVaultIsAuthority(planned.plan()));
    DeployReport report = DeployReport.of(bundled, planned.plan(), deployer.authority().address());
    if (planned.plan().usesUploadKey() && !call.isDryRun()) {
      UploadKeyFile.explain(call, deployer);
    }
    CommandResult result =
        call.isDryRun()
            ? preview(planned, report, init)
            : deploy(call, addressResolver, planned, report, init);
    // A dry run that finds the upload complete prints the message too, so that a member can compare
    // it with the proposal.
    return multisig.isPresent() && result instanceof DeployResult upload
        ? multisig.get().exportUpgrade(planned.plan(), upload)
        : result;
  }

  private static CommandResult preview(
      ReadCheck.Planned<DeployPlan> planned,
      DeployReport report,
      Optional<DeployInitialization> init) {
    DeployPlan plan = planned.plan();
    Optional<String> steps = describeSteps(plan, report, init);
    if (steps.isEmpty()) {
      requirePossible(plan, init);
      return DeployResult.of(planned, report, Optional.empty(), Optional.empty());
    }
    CommandException failure = null;
    try {
      requirePossible(plan, init);
    } catch (ChainException e) {
      failure = CommandException.of(e);
    }
    return new DryRunResult(false, null, true, report, planned.check(), steps.get(), failure);
  }

  private static CommandResult deploy(
      Invocation call,
      ProgramAddressResolver addressResolver,
      ReadCheck.Planned<DeployPlan> planned,
      DeployReport report,
      Optional<DeployInitialization> init) {
    DeployPlan plan = planned.plan();
    boolean uploads = plan.cost().transactions() > 0;
    if (uploads) {
      call.console().preview(report::describeCost);
    }
    requirePossible(plan, init);
    describeSteps(plan, report, init)
        .ifPresent(steps -> confirm(call, plan, "Go ahead and " + steps + "?"));
    Optional<Receipt> receipt = uploads ? upload(call, plan) : Optional.empty();
    addressResolver.saveToProfile(plan.program());
    if (init.isEmpty()
        && call.get(NAME) == BundledProgram.RATE_LIMITER
        && plan.kind() == DeployPlan.Kind.DEPLOY) {
      call.console().note("Run `chain init` now: whoever sends it first becomes the admin.");
    }
    return DeployResult.of(planned, report, receipt, init.map(step -> step.run(plan.program())));
  }

  /** Returns what is left to do, as a verb phrase. */
  private static Optional<String> describeSteps(
      DeployPlan plan, DeployReport report, Optional<DeployInitialization> init) {
    var steps = new ArrayList<String>();
    if (plan.cost().transactions() > 0) {
      steps.add(report.actionPhrase());
    }
    init.filter(step -> step.isNeeded(plan)).ifPresent(step -> steps.add(step.action().describe()));
    return steps.isEmpty() ? Optional.empty() : Optional.of(String.join(", then ", steps));
  }

  private static void requirePossible(DeployPlan plan, Optional<DeployInitialization> init) {
    plan.requireAffordable();
    init.ifPresent(step -> step.requirePossibleAfter(plan));
  }

  private static void confirm(Invocation call, DeployPlan plan, String prompt) {
    ChainConnection chain = ChainConnection.of(call);

    if (plan.existingProgram()
        .filter(present -> !call.get(NAME).resembles(present.image()))
        .isPresent()) {
      chain.confirm(
          "A different program is deployed at that address, and would be replaced. " + prompt,
          text -> {});
    } else {
      chain.confirmIfProtected(prompt, text -> {});
    }
  }

  private static Optional<Receipt> upload(Invocation call, DeployPlan plan) {
    var sent = new AtomicInteger();
    return plan.apply(
        call.reason().orElse(null),
        () ->
            call.console()
                .progress("Uploading", sent.incrementAndGet(), plan.cost().transactions()));
  }
}
