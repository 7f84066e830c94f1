package dev.ratectl.shell.commands.chain.support;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.KeySource;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.rpc.Cluster;
import dev.ratectl.chain.rpc.Commitment;
import dev.ratectl.chain.rpc.Node;
import dev.ratectl.chain.rpc.Pacing;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.FallibleTask;
import dev.ratectl.shell.framework.spec.GlobalOptions;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The RPC nodes, keys and program ids of one command run. Each is read when it is first needed, and
 * none is assumed.
 */
public final class ChainConnection implements AutoCloseable {
  /** Parses an address on the command line. */
  public static final ValueType<Address> ADDRESS =
      ValueType.of(Address::parse).completedFrom(ValueType.CompletionSource.WALLETS);

  /**
   * The priority fee option, for every command that sends a transaction. {@link #sender} reads it.
   */
  public static final Option<Long> COMPUTE_UNIT_PRICE =
      Option.of(
          "with-compute-unit-price",
          "MICROLAMPORTS",
          ValueType.number(0, Integer.MAX_VALUE),
          "The priority fee per compute unit, instead of an estimate from recent fees");

  private static final int MIN_SIGNATURE_LENGTH = 64;

  private final Invocation call;
  private final ResolvedTarget target;
  private final KeyLoader keys;
  private Duration timeout;
  private @Nullable Rpc rpc;
  private @Nullable RateLimiter limiter;

  private ChainConnection(Invocation call) {
    this.call = call;
    this.target = ResolvedTarget.of(call);
    this.keys = new KeyLoader(call, this);
    this.timeout = call.timeout();
  }

  /** For a command that only reads. */
  public static ChainConnection of(Invocation call) {
    return call.shared(ChainConnection.class, () -> new ChainConnection(call));
  }

  /** For a command that sends transactions, and therefore gets the longer timeout. */
  public static ChainConnection forSending(Invocation call) {
    ChainConnection chain = of(call);
    chain.timeout = call.sendTimeout();
    chain.restartTimeout();
    return chain;
  }

  /** Whether any node is configured. */
  public boolean hasUrl() {
    return target.find(Setting.URL).isPresent();
  }

  /** The RPC client. Each of its nodes must serve the cluster that is recorded in the profile. */
  public synchronized Rpc rpc() {
    if (rpc == null) {
      rpc =
          new Rpc(
              target.endpoints(),
              target.genesisHash().map(Cluster::new).orElse(null),
              target.find(Setting.COMMITMENT).map(Commitment::parse).orElse(Commitment.CONFIRMED),
              timeout,
              Pacing.DEFAULT);
      call.console().setExplorerLinks(this::explorerLink);
    }
    return rpc;
  }

  /**
   * Uses only the answers that the nodes have already given, because the command has finished and
   * must not wait again.
   */
  private Optional<String> explorerLink(String word) {
    if (word.length() >= MIN_SIGNATURE_LENGTH) {
      for (Map.Entry<Node, Cluster> reported : rpc().nodes().reportedClusters().entrySet()) {
        if (!reported.getKey().isStranger()) {
          return reported.getValue().explorerLink(word);
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Runs an optional read after a transaction has landed. The outcome does not depend on the read,
   * so it gets a short timeout and may fail.
   */
  public <T> Optional<T> readAfterSend(Supplier<T> read) {
    Rpc nodes = rpc();
    nodes.allow(Collections.min(List.of(nodes.timeLeft(), nodes.pacing().call())));
    return FallibleTask.run(read).value();
  }

  /** Restarts the timeout. A long-running command calls this for each round of requests. */
  public synchronized void restartTimeout() {
    if (rpc != null) {
      rpc.allow(timeout);
    }
  }

  public Sender sender() {
    return new Sender(rpc(), computeUnitPrice());
  }

  OptionalInt computeUnitPrice() {
    return call.has(COMPUTE_UNIT_PRICE)
        ? OptionalInt.of(call.get(COMPUTE_UNIT_PRICE).intValue())
        : OptionalInt.empty();
  }

  public Address programId() {
    return Address.parse(target.require(Setting.PROGRAM_ID));
  }

  public Address limiterProgramId() {
    return Address.parse(target.require(Setting.LIMITER_PROGRAM_ID));
  }

  public synchronized RateLimiter limiter() {
    if (limiter == null) {
      limiter = new RateLimiter(sender(), programId());
    }
    return limiter;
  }

  /**
   * The signer in {@code --keypair}. It may be only an address, which can simulate but cannot sign.
   */
  public Signer signer() {
    return key(target.require(Setting.KEYPAIR));
  }

  /** {@code --fee-payer}, or else the signer. */
  public Signer feePayer() {
    return target.find(Setting.FEE_PAYER).map(this::key).orElseGet(this::signer);
  }

  /** Loads the key that an option, a variable or a profile names. */
  public Signer key(String source) {
    return keys.load(source);
  }

  /**
   * Like {@link #addressOfOption}, for an argument. A script may take that from a form or a ticket,
   * so it cannot name a program.
   */
  public Address addressOf(String argument) {
    if (KeySource.parse(argument) instanceof KeySource.Program) {
      throw CommandException.badInput(
          "Only an option, a variable or a profile can name a signer program, so "
              + argument
              + " was not run. Give its address, which `wallet address --keypair exec:PATH` prints.");
    }
    return addressOfOption(argument);
  }

  /**
   * Parses an address, or loads a key and returns its address. Text that names no file and does not
   * look like a path is parsed as an address, so a typo is reported as an invalid address.
   */
  public Address addressOfOption(String text) {
    boolean isMistypedAddress =
        KeySource.parse(text) instanceof KeySource.KeyFile file
            && !text.matches(".*[./:\\\\].*")
            && !Files.exists(file.path());
    return isMistypedAddress ? Address.parse(text) : key(text).address();
  }

  /** Rejects an address where a key must sign. A dry run signs nothing, so it accepts addresses. */
  public void requireKeys(Signer... signers) {
    for (Signer signer : signers) {
      if (signer instanceof Address && !call.isDryRun()) {
        throw CommandException.badInput(
            signer
                + " is an address, which cannot sign. Give its key file, -, env:NAME, exec:PATH or usb://ledger.");
      }
    }
  }

  /** The value of {@code --reason}, after checking that it fits into a memo. */
  public @Nullable String memo() {
    return call.reason().map(Draft::checkMemo).orElse(null);
  }

  /** Verifies the cluster, and tells the user that a change is about to be sent to it. */
  public void announceTarget() {
    Rpc nodes = rpc();
    try {
      target.announce(
          "Solana " + nodes.cluster().name().map(name -> name + " at ").orElse("at ") + nodes);
    } catch (ChainException e) {
      throw e.followedBy("Nothing was sent.");
    }
  }

  /**
   * Prompts for confirmation on mainnet and on a protected profile. Otherwise it returns at once.
   */
  public void confirmIfProtected(String prompt, Consumer<TextOutput> preview) {
    if (target.isProtected() || isMainnet()) {
      confirm(prompt, preview);
    }
  }

  /**
   * Prompts for confirmation on any cluster. The time that the user takes to answer does not count
   * towards the timeout.
   */
  public void confirm(String prompt, Consumer<TextOutput> preview) {
    if (call.isDryRun() || call.has(GlobalOptions.YES)) {
      return;
    }
    call.console().preview(preview);
    String question = (isMainnet() ? "This is mainnet-beta. " : "") + prompt;
    withTimeoutStopped(
        () -> {
          call.confirm(question);
          return true;
        });
  }

  /** Waits for a person, whose time does not count towards the timeout. */
  <T> T withTimeoutStopped(Supplier<T> wait) {
    Duration timeLeft = rpc == null ? timeout : rpc.timeLeft();
    try {
      return wait.get();
    } finally {
      if (rpc != null) {
        rpc.allow(timeLeft);
      }
    }
  }

  private boolean isMainnet() {
    return knownCluster().filter(Cluster::isMainnet).isPresent();
  }

  /**
   * A run that has contacted no node, such as offline signing, relies on the cluster that is
   * recorded in the profile.
   */
  Optional<Cluster> knownCluster() {
    return target
        .genesisHash()
        .map(Cluster::new)
        .or(() -> Optional.ofNullable(rpc).map(Rpc::cluster));
  }

  /**
   * Records the cluster in the profile if all nodes agreed on it. Otherwise it warns about each
   * node that serves the wrong cluster.
   */
  @Override
  public synchronized void close() {
    Map<Node, Cluster> reported = rpc == null ? Map.of() : rpc.nodes().reportedClusters();
    Set<Cluster> clusters = new HashSet<>(reported.values());
    if (clusters.size() == 1) {
      target.pinGenesisHash(clusters.iterator().next().genesisHash());
    } else {
      for (Node node : reported.keySet()) {
        if (node.isStranger()) {
          call.console()
              .warn(node + " serves " + reported.get(node) + " and was not used. Correct --url.");
        }
      }
    }
  }
}
