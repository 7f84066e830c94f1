package dev.ratectl.shell.chain;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.rpc.Cluster;
import dev.ratectl.chain.rpc.Commitment;
import dev.ratectl.chain.rpc.Endpoint;
import dev.ratectl.chain.rpc.Node;
import dev.ratectl.chain.rpc.Pacing;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.shell.command.Attempt;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Globals;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.settings.Setting;
import dev.ratectl.shell.settings.Target;
import dev.ratectl.shell.terminal.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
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
  public static final Value<Address> ADDRESS = Value.of(Address::parse).from(Value.Source.WALLETS);

  /**
   * The priority fee option, for every command that sends a transaction. {@link #sender} reads it.
   */
  public static final Option<Long> PRICE =
      Option.of(
          "with-compute-unit-price",
          "MICROLAMPORTS",
          Value.number(0, Integer.MAX_VALUE),
          "The priority fee per compute unit, instead of an estimate from recent fees");

  private static final int SHORTEST_SIGNATURE = 64;

  private final Invocation call;
  private final Target target;
  private final Map<String, Signer> keys = new HashMap<>();
  private Duration timeout;
  private @Nullable Rpc rpc;
  private @Nullable RateLimiter limiter;

  private ChainConnection(Invocation call) {
    this.call = call;
    this.target = Target.of(call);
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
              Endpoint.parseList(target.require(Setting.URL)),
              target.genesisHash().map(Cluster::new).orElse(null),
              target.find(Setting.COMMITMENT).map(Commitment::parse).orElse(Commitment.CONFIRMED),
              timeout,
              Pacing.DEFAULT);
      call.console().linkWith(this::explorerLink);
    }
    return rpc;
  }

  /**
   * Uses only the answers that the nodes have already given, because the command has finished and
   * must not wait again.
   */
  private Optional<String> explorerLink(String word) {
    if (word.length() >= SHORTEST_SIGNATURE) {
      for (Map.Entry<Node, Cluster> heard : rpc().heard().entrySet()) {
        if (!heard.getKey().isStranger()) {
          return heard.getValue().explorerLink(word);
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Runs an optional read after a transaction has landed. The outcome does not depend on the read,
   * so it gets a short timeout and may fail.
   */
  public <T> Optional<T> afterwards(Supplier<T> read) {
    Rpc nodes = rpc();
    nodes.allow(Collections.min(List.of(nodes.timeLeft(), nodes.pacing().call())));
    return Attempt.now(read).value();
  }

  /** Restarts the timeout. A long-running command calls this for each round of requests. */
  public synchronized void restartTimeout() {
    if (rpc != null) {
      rpc.allow(timeout);
    }
  }

  public Sender sender() {
    return new Sender(rpc(), price());
  }

  OptionalInt price() {
    return call.has(PRICE) ? OptionalInt.of(call.get(PRICE).intValue()) : OptionalInt.empty();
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

  /**
   * Loads a key from its source. The key is cached, because standard input cannot be read twice.
   */
  public synchronized Signer key(String source) {
    return keys.computeIfAbsent(source, this::read);
  }

  /**
   * Parses an address, or loads a key and returns its address. Text that names no file and does not
   * look like a path is parsed as an address, so a typo is reported as an invalid address.
   */
  public Address addressOf(String text) {
    boolean place =
        text.equals("-") || text.matches(".*[./:\\\\].*") || Files.exists(Path.of(text));
    return place ? key(text).address() : Address.parse(text);
  }

  private Signer read(String source) {
    Optional<Address> address = Address.tryParse(source);
    return address.isPresent() && !Files.exists(Path.of(source))
        ? address.get()
        : KeyFiles.read(source, call.session().variables(), call.standardInput());
  }

  /** Rejects an address where a key must sign. A dry run signs nothing, so it accepts addresses. */
  public void requireKeys(Signer... signers) {
    for (Signer signer : signers) {
      if (signer instanceof Address && !call.isDryRun()) {
        throw Failure.badInput(
            signer + " is an address, which cannot sign. Give its key file, - or env:NAME.");
      }
    }
  }

  /** The value of {@code --reason}, after checking that it fits into a memo. */
  public @Nullable String memo() {
    return call.reason().map(Draft::checkMemo).orElse(null);
  }

  /** Verifies the cluster, and tells the user that a change is about to be sent to it. */
  public void announce() {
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
  public void confirmWhereCareful(String question, Consumer<Text> preview) {
    if (target.isProtected() || isMainnet()) {
      confirm(question, preview);
    }
  }

  /**
   * Prompts for confirmation on any cluster. The time that the user takes to answer does not count
   * towards the timeout.
   */
  public void confirm(String question, Consumer<Text> preview) {
    if (call.isDryRun() || call.has(Globals.YES)) {
      return;
    }
    call.console().preview(preview);
    Duration left = rpc == null ? timeout : rpc.timeLeft();
    call.confirm((isMainnet() ? "This is mainnet-beta. " : "") + question);
    if (rpc != null) {
      rpc.allow(left);
    }
  }

  /**
   * A run that has contacted no node, such as offline signing, relies on the cluster that is
   * recorded in the profile.
   */
  private boolean isMainnet() {
    Optional<Cluster> remembered = target.genesisHash().map(Cluster::new);
    return remembered
        .or(() -> Optional.ofNullable(rpc).map(Rpc::cluster))
        .filter(Cluster::isMainnet)
        .isPresent();
  }

  /**
   * Records the cluster in the profile if all nodes agreed on it. Otherwise it warns about each
   * node that serves the wrong cluster.
   */
  @Override
  public synchronized void close() {
    Map<Node, Cluster> heard = rpc == null ? Map.of() : rpc.heard();
    Set<Cluster> clusters = new HashSet<>(heard.values());
    if (clusters.size() == 1) {
      target.rememberGenesisHash(clusters.iterator().next().genesisHash());
    } else {
      for (Node stranger : heard.keySet()) {
        if (stranger.isStranger()) {
          call.console()
              .warn(
                  stranger
                      + " serves "
                      + heard.get(stranger)
                      + " and was not used. Correct --url.");
        }
      }
    }
  }
}
