package dev.ratectl.chain.loader;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.loader.DeployPlan.Kind;
import dev.ratectl.chain.loader.DeployPlan.Steps;
import dev.ratectl.chain.loader.UpgradeableLoader.AccountType;
import dev.ratectl.chain.rpc.Reads;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.chain.transaction.Blockhash;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Computes the transactions and the cost of a {@link DeployPlan} from the cluster's state. */
final class DeployPlanner {
  private static final long LAMPORTS_PER_SIGNATURE = 5_000;

  final DeployerKeys keys;
  final Address program;
  final ProgramImage image;
  final Optional<DeployedProgram> existingProgram;
  final ProgramBuffer buffer;
  private final Sender sender;
  private final Reads reads;

  DeployPlanner(Sender sender, DeployerKeys keys, Address program, ProgramImage image) {
    this.sender = sender;
    this.keys = keys;
    this.program = program;
    this.image = image;
    reads = sender.rpc().reads();
    existingProgram = DeployedProgram.read(sender.rpc(), program);
    buffer = ProgramBuffer.read(sender.rpc(), keys, program);
  }

  DeployPlan planDeployment(DeployDestination destination) {
    if (existingProgram.isEmpty()) {
      return planFirstDeployment(destination);
    }
    if (existingProgram.get().image().sameCodeAs(image)) {
      return planNoChange();
    }
    existingProgram.get().requireAuthority(keys.authority().address(), "program deploy --stage");
    return planReplacement(
        Kind.UPGRADE, UpgradeableLoader.upgrade(program, buffer.address(), keys));
  }

  DeployPlan planStaging() {
    DeployedProgram deployed =
        existingProgram.orElseGet(() -> DeployedProgram.require(sender.rpc(), program));
    if (deployed.image().sameCodeAs(image)) {
      return planNoChange();
    }
    Address authority = deployed.requireUpgradeable();
    if (authority.equals(keys.authority().address())) {
      throw ChainException.badInput(
          authority + " is the upgrade authority itself, so leave out --stage.");
    }
    if (buffer.transferredTo().equals(Optional.of(authority)) && buffer.holds(image)) {
      return withCost(
          Kind.STAGE,
          new Steps(List.of(), List.of(), Optional.empty(), Optional.empty(), Optional.empty()),
          0,
          0,
          0);
    }
    return planReplacement(
        Kind.STAGE,
        UpgradeableLoader.setAuthority(buffer.address(), keys.authority().address(), authority));
  }

  private DeployPlan planNoChange() {
    Optional<Draft> cleanup = buffer.isOpen() ? Optional.of(buffer.closeDraft()) : Optional.empty();
    return withCost(
        Kind.NOTHING,
        new Steps(List.of(), List.of(), Optional.empty(), Optional.empty(), cleanup),
        0,
        0,
        0);
  }

  private DeployPlan planFirstDeployment(DeployDestination destination) {
    NewLoaderAccount account = newAccount(destination);
    if (reads.balance(DeployedProgram.dataAddress(program)) > 0) {
      throw ChainException.failed(
          "address_spoiled",
          "The loader cannot deploy to "
              + program
              + ", because someone sent lamports to its ProgramData address."
              + " Choose another address with --program-keypair.");
    }
    long programRent =
        Math.max(0, reads.rent(AccountType.PROGRAM.headerSize) - reads.balance(program));
    // One transaction both creates and initialises the account. Otherwise anyone could deploy to it
    // in between.
    var instructions = new ArrayList<>(account.allocate(AccountType.PROGRAM.headerSize));
    instructions.add(NativeInstructions.transfer(keys.payer().address(), program, programRent));
    instructions.add(UpgradeableLoader.deploy(program, buffer.address(), keys, image.size()));
    Draft last = keys.draft(instructions);
    if (destination instanceof DeployDestination.OwnKey own) {
      last = last.signedBy(own.key());
    }
    long rent = programRent + reads.rent(AccountType.PROGRAM_DATA.headerSize + image.size());
    // The buffer's deposit turns into the program's rent.
    return withCost(
        Kind.DEPLOY,
        uploadSteps(deposit(), Optional.empty(), last),
        rent,
        0,
        rent - buffer.lamports());
  }

  private NewLoaderAccount newAccount(DeployDestination destination) {
    if (program.equals(keys.payer().address()) || program.equals(keys.authority().address())) {
      throw ChainException.badInput(
          program
              + " is the wallet that signs or pays, and would be lost if it became a program."
              + " Give the program a key of its own.");
    }
    if (destination instanceof DeployDestination.Derived derived
        && derived.authority().equals(keys.authority().address())) {
      return new NewLoaderAccount.WithSeed(derived.authority(), derived.name());
    }
    if (destination instanceof DeployDestination.OwnKey) {
      return new NewLoaderAccount.WithKeypair(program);
    }
    throw ChainException.failed(
        "not_deployed",
        "No program is deployed at "
            + program
            + " on this cluster, and a first deployment needs the key of that address. Give"
            + " it with --program-keypair, or omit the program id to get a new address.");
  }

  private DeployPlan planReplacement(Kind kind, Instruction last) {
    DeployedProgram old = existingProgram.orElseThrow();
    Optional<Draft> extension = Optional.empty();
    long rent = 0;
    if (image.size() > old.image().size()) {
      int bytes =
          Math.max(image.size() - old.image().size(), UpgradeableLoader.MIN_EXTENSION_BYTES);
      extension =
          Optional.of(
              Draft.of(
                  keys.payer(), UpgradeableLoader.extend(program, keys.payer().address(), bytes)));
      rent =
          Math.max(
              0,
              reads.rent(AccountType.PROGRAM_DATA.headerSize + old.image().size() + bytes)
                  - old.lamports());
    }
    long deposit = deposit();
    Steps steps = uploadSteps(deposit, extension, keys.draft(List.of(last)));
    return withCost(kind, steps, rent, deposit, rent + deposit - buffer.lamports());
  }

  private long deposit() {
    return reads.rent(AccountType.BUFFER.headerSize + image.size());
  }

  private Steps uploadSteps(long deposit, Optional<Draft> extension, Draft last) {
    Optional<String> holder = buffer.explainHolder();
    if (holder.isPresent()) {
      throw ChainException.failed(
          "buffer_handed_over", holder.get() + " Or upload with another --keypair.");
    }
    List<Draft> writes = buffer.writeDrafts(image);
    Optional<Draft> handBack = buffer.handBackDraft(image);
    return new Steps(
        buffer.createDrafts(image, deposit, uploadFunds(writes, handBack)),
        writes,
        handBack,
        extension,
        Optional.of(last));
  }

  /** An upload key pays fees, and must keep the minimum balance of a wallet until it is emptied. */
  private long uploadFunds(List<Draft> writes, Optional<Draft> handBack) {
    return handBack.isEmpty()
        ? 0
        : reads.rent(0) + UploadKey.maxFees(writes.size() + 1, sender.highestPrice());
  }

  /** {@code outlay} is the payer's highest net spend at any moment, excluding fees. */
  private DeployPlan withCost(Kind kind, Steps steps, long rent, long deposit, long outlay) {
    var drafts = new ArrayList<>(steps.bufferCreation());
    drafts.addAll(steps.writes());
    steps.handBack().ifPresent(drafts::add);
    steps.extension().ifPresent(drafts::add);
    steps.last().ifPresent(drafts::add);
    long fees = 0;
    for (Draft draft : drafts) {
      fees += LAMPORTS_PER_SIGNATURE * draft.compile(List.of(), Blockhash.NONE).signers().size();
    }
    long needed =
        drafts.isEmpty()
            ? 0
            : Math.max(0, outlay)
                + fees
                + reads.rent(0)
                + uploadFunds(steps.writes(), steps.handBack());
    var cost =
        new DeployCost(
            rent, fees, drafts.size(), needed, reads.balance(keys.payer().address()), deposit);
    return new DeployPlan(sender, this, kind, steps, cost);
  }
}
