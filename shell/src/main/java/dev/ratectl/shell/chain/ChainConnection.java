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

/** One run's nodes, keys and program ids. Each is read when first needed, and none is assumed. */
public final class ChainConnection implements AutoCloseable {
  /** An address on a command line. */
  public static final Value<Address> ADDRESS = Value.of(Address::parse).from(Value.Source.WALLETS);

  /** For the spec of every command that sends a transaction. {@link #sender} reads it. */
  public static final Option<Long> PRICE =
      Option.of(
          "with-compute-unit-price",
          "MICROLAMPORTS",
          Value.number(0, Integer.MAX_VALUE),
          "The priority fee a compute unit, in place of an estimate from recent fees");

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

  /** For a command that sends, and so has the longer time-out. */
  public static ChainConnection forSending(Invocation call) {
    ChainConnection chain = of(call);
    chain.timeout = call.sendTimeout();
    chain.restartTimeout();
    return chain;
  }

  /** Whether any node is named. */
  public boolean hasUrl() {
    return target.find(Setting.URL).isPresent();
  }

  /** The nodes, each of which must serve the cluster that the profile remembers. */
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

  /** From what the nodes have said already: the command is over, and must not wait again. */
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
   * A read after a transaction has landed. The outcome stands without it, so it gets a short time
   * and may fail.
   */
  public <T> Optional<T> afterwards(Supplier<T> read) {
    Rpc nodes = rpc();
    nodes.allow(Collections.min(List.of(nodes.timeLeft(), nodes.pacing().call())));
    return Attempt.now(read).value();
  }

  /** Gives the servers the whole time-out again: for each round of a command that goes on. */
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

  /** {@code --keypair}. It may be a bare address, which can simulate but cannot sign. */
  public Signer signer() {
    return key(target.require(Setting.KEYPAIR));
  }

  /** {@code --fee-payer}, or else the signer. */
  public Signer feePayer() {
    return target.find(Setting.FEE_PAYER).map(this::key).orElseGet(this::signer);
  }

  /** The key at a place, read once, since standard input cannot be read twice. */
  public synchronized Signer key(String source) {
    return keys.computeIfAbsent(source, this::read);
  }

  /**
   * An address, or that of a key. What names no file and has nothing of a path is a mistyped
   * address, and is called one.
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

  /** Refuses a bare address in place of a key that must sign. A dry run signs nothing. */
  public void requireKeys(Signer... signers) {
    for (Signer signer : signers) {
      if (signer instanceof Address && !call.isDryRun()) {
        throw Failure.badInput(
            signer + " is an address, which cannot sign. Give its key file, - or env:NAME.");
      }
    }
  }

  /** {@code --reason}, once it is known to fit into a memo. */
  public @Nullable String memo() {
    return call.reason().map(Draft::checkMemo).orElse(null);
  }

  /** Checks the cluster, and says that a change is about to go there. */
  public void announce() {
    Rpc nodes = rpc();
    try {
      target.announce(
          "Solana " + nodes.cluster().name().map(name -> name + " at ").orElse("at ") + nodes);
    } catch (ChainException e) {
      throw e.followedBy("Nothing was sent.");
    }
  }

  /** Asks on mainnet and on a protected profile. Elsewhere it returns at once. */
  public void confirmWhereCareful(String question, Consumer<Text> preview) {
    if (target.isProtected() || isMainnet()) {
      confirm(question, preview);
    }
  }

  /** Asks wherever it is. The time taken to answer does not count against the servers. */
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

  /** A run that has used no node, as when signing offline, goes by what the profile remembers. */
  private boolean isMainnet() {
    Optional<Cluster> remembered = target.genesisHash().map(Cluster::new);
    return remembered
        .or(() -> Optional.ofNullable(rpc).map(Rpc::cluster))
        .filter(Cluster::isMainnet)
        .isPresent();
  }

  /** Has the profile remember a cluster that all nodes agreed on, or names those that did not. */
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
