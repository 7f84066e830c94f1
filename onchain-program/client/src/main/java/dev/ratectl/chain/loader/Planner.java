package dev.ratectl.chain.loader;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.loader.DeployPlan.Kind;
import dev.ratectl.chain.loader.DeployPlan.Steps;
import dev.ratectl.chain.loader.Loader.State;
import dev.ratectl.chain.rpc.Reads;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.chain.transaction.Blockhash;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.Stock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Computes the transactions and the cost of a {@link DeployPlan} from the cluster's state. */
final class Planner {
  private static final long LAMPORTS_A_SIGNATURE = 5_000;

  final Deployer by;
  final Address program;
  final Image image;
  final Optional<DeployedProgram> present;
  final Buffer buffer;
  private final Sender sender;
  private final Reads reads;

  Planner(Sender sender, Deployer by, Address program, Image image) {
    this.sender = sender;
    this.by = by;
    this.program = program;
    this.image = image;
    reads = sender.rpc().reads();
    present = DeployedProgram.read(sender.rpc(), program);
    buffer = Buffer.read(sender.rpc(), by, program);
  }

  DeployPlan deployment(Destination where) {
    if (present.isEmpty()) {
      return first(where);
    }
    if (present.get().image().sameCodeAs(image)) {
      return nothing();
    }
    present.get().requireAuthority(by.authority().address());
    return replacement(Kind.UPGRADE, Loader.upgrade(program, buffer.address(), by));
  }

  DeployPlan staging() {
    DeployedProgram deployed =
        present.orElseGet(() -> DeployedProgram.require(sender.rpc(), program));
    if (deployed.image().sameCodeAs(image)) {
      return nothing();
    }
    Address authority = deployed.requireUpgradeable();
    if (authority.equals(by.authority().address())) {
      throw ChainException.badInput(
          authority + " is the upgrade authority itself, so leave out --stage.");
    }
    if (buffer.handedTo().equals(Optional.of(authority)) && buffer.holds(image)) {
      return priced(
          Kind.STAGE, new Steps(List.of(), List.of(), Optional.empty(), Optional.empty()), 0, 0);
    }
    return replacement(
        Kind.STAGE, Loader.setAuthority(buffer.address(), by.authority().address(), authority));
  }

  private DeployPlan nothing() {
    Optional<Draft> tidy = buffer.isOpen() ? Optional.of(buffer.closing()) : Optional.empty();
    return priced(Kind.NOTHING, new Steps(List.of(), List.of(), Optional.empty(), tidy), 0, 0);
  }

  private DeployPlan first(Destination where) {
    NewAccount account = newAccount(where);
    if (reads.balance(DeployedProgram.dataAddress(program)) > 0) {
      throw ChainException.failed(
          "address_spoiled",
          "The loader cannot deploy to "
              + program
              + ", because someone sent lamports to its ProgramData address."
              + " Choose another address with --program-keypair.");
    }
    long programRent = Math.max(0, reads.rent(State.PROGRAM.header) - reads.balance(program));
    // One transaction both creates and initialises the account. Otherwise anyone could deploy to it
    // in between.
    var instructions = new ArrayList<>(account.allocate(State.PROGRAM.header));
    instructions.add(Stock.transfer(by.payer().address(), program, programRent));
    instructions.add(Loader.deploy(program, buffer.address(), by, image.size()));
    Draft last = by.draft(instructions);
    if (where instanceof Destination.OwnKey own) {
      last = last.signedBy(own.key());
    }
    long rent = programRent + reads.rent(State.PROGRAM_DATA.header + image.size());
    // The buffer's deposit turns into the program's rent.
    return priced(
        Kind.DEPLOY, upload(deposit(), Optional.empty(), last), rent, rent - buffer.lamports());
  }

  private NewAccount newAccount(Destination where) {
    if (program.equals(by.payer().address()) || program.equals(by.authority().address())) {
      throw ChainException.badInput(
          program
              + " is the wallet that signs or pays, and would be lost if it became a program."
              + " Give the program a key of its own.");
    }
    if (where instanceof Destination.Named named
        && named.authority().equals(by.authority().address())) {
      return new NewAccount.Seeded(named.authority(), named.name());
    }
    if (where instanceof Destination.OwnKey) {
      return new NewAccount.Keyed(program);
    }
    throw ChainException.failed(
        "not_deployed",
        "No program is deployed at "
            + program
            + " on this cluster, and a first deployment needs the key of that address. Give"
            + " it with --program-keypair, or omit the program id to get a new address.");
  }

  private DeployPlan replacement(Kind kind, Instruction last) {
    DeployedProgram old = present.orElseThrow();
    Optional<Draft> extension = Optional.empty();
    long rent = 0;
    if (image.size() > old.image().size()) {
      int bytes = Math.max(image.size() - old.image().size(), Loader.LEAST_EXTENSION);
      extension =
          Optional.of(Draft.of(by.payer(), Loader.extend(program, by.payer().address(), bytes)));
      rent =
          Math.max(
              0,
              reads.rent(State.PROGRAM_DATA.header + old.image().size() + bytes) - old.lamports());
    }
    long deposit = deposit();
    Steps steps = upload(deposit, extension, by.draft(List.of(last)));
    return priced(kind, steps, rent, rent + deposit - buffer.lamports());
  }

  private long deposit() {
    return reads.rent(State.BUFFER.header + image.size());
  }

  private Steps upload(long deposit, Optional<Draft> extension, Draft last) {
    if (buffer.handedTo().isPresent()) {
      throw ChainException.failed(
          "buffer_handed_over",
          "The buffer "
              + buffer.address()
              + " was staged for "
              + buffer.handedTo().get()
              + ", which has to use or close it first. Or upload with another --keypair.");
    }
    return new Steps(
        buffer.opening(image, deposit), buffer.writes(image), extension, Optional.of(last));
  }

  /** {@code outlay} is the payer's highest net spend at any moment, excluding fees. */
  private DeployPlan priced(Kind kind, Steps steps, long rent, long outlay) {
    var drafts = new ArrayList<>(steps.opening());
    drafts.addAll(steps.writes());
    steps.extension().ifPresent(drafts::add);
    steps.last().ifPresent(drafts::add);
    long fees = 0;
    for (Draft draft : drafts) {
      fees += LAMPORTS_A_SIGNATURE * draft.compile(List.of(), Blockhash.NONE).signers().size();
    }
    long needed = drafts.isEmpty() ? 0 : Math.max(0, outlay) + fees + reads.rent(0);
    var cost = new Cost(rent, fees, drafts.size(), needed, reads.balance(by.payer().address()));
    return new DeployPlan(sender, this, kind, steps, cost);
  }
}
