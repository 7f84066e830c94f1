package dev.ratectl.shell.compare.measure;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.Stock;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.settings.Home;
import dev.ratectl.shell.settings.PrivateFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Lends a funder's SOL to throwaway wallets, and takes back what they leave. A wallet's key is on
 * disk from before it is funded until it is known to be empty, so no crash can strand its SOL.
 */
public final class Purse {
  /** Shorter than the time that a command is given to end after Ctrl-C. */
  private static final Duration AFTER_INTERRUPT = Duration.ofSeconds(30);

  /** A funding that was sent this long ago has landed, or never will. */
  private static final Duration SETTLED = Duration.ofHours(1);

  private static final int PREFIX = 8;

  private final ChainConnection chain;
  private final Signer funder;
  private final Path folder;
  private long spent;
  private long returned;

  /** Keys are filed by cluster and funder: elsewhere a wallet looks empty, or is another's. */
  public Purse(ChainConnection chain, Home home) {
    this.chain = chain;
    this.funder = chain.feePayer();
    String cluster = chain.rpc().cluster().genesisHash().replaceAll("\\W", "");
    String name = prefix(cluster) + "-" + prefix(funder.address().toString());
    this.folder = home.state().resolve("throwaway").resolve(name);
  }

  public Address funder() {
    return funder.address();
  }

  /** Funds and registers a new wallet, in one transaction, and empties it whatever happens. */
  void lend(long lamports, Consumer<Keypair> use) {
    Keypair wallet = Keypair.generate();
    Path file = folder.resolve(wallet.address() + ".json");
    KeyFiles.write(wallet, file);
    open(wallet, file, lamports);
    try {
      use.accept(wallet);
    } catch (RuntimeException e) {
      throw Failure.of(e).followedBy(rescue(wallet, file));
    }
    try {
      chain.restartTimeout();
      empty(wallet, file);
    } catch (RuntimeException e) {
      boolean interrupted = Thread.currentThread().isInterrupted();
      throw Failure.of(e).followedBy(interrupted ? rescue(wallet, file) : kept(file));
    }
  }

  /** The key files of runs that could not empty their wallets, or are running now. */
  public List<Path> leftovers() {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(".json")).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What the wallet of a leftover key holds. */
  public long balance(Path leftover) {
    return chain.rpc().reads().balance(KeyFiles.read(leftover).address());
  }

  /** Empties a leftover wallet. An empty one's key is kept while its funding may yet land. */
  public void recover(Path leftover) {
    try {
      chain.restartTimeout();
      Instant written = Files.getLastModifiedTime(leftover).toInstant();
      if (balance(leftover) > 0 || written.plus(SETTLED).isBefore(Instant.now())) {
        empty(KeyFiles.read(leftover), leftover);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  long spent() {
    return spent;
  }

  public long returned() {
    return returned;
  }

  private void open(Keypair wallet, Path file, long lamports) {
    Instruction loan = Stock.transfer(funder.address(), wallet.address(), lamports);
    Instruction register = chain.limiter().deployment().register(wallet.address());
    try {
      chain.restartTimeout();
      spent += send(Draft.of(funder, loan, register).signedBy(wallet)) + lamports;
    } catch (ChainException e) {
      if (e.kind() == ChainException.Kind.UNKNOWN) {
        throw Failure.of(e).followedBy(kept(file));
      }
      PrivateFiles.delete(file);
      throw e;
    }
  }

  /** The funder pays the fee, so that the wallet ends at exactly nothing. */
  private void empty(Keypair wallet, Path file) {
    long left = chain.rpc().reads().balance(wallet.address());
    if (left > 0) {
      Instruction back = Stock.transfer(wallet.address(), funder.address(), left);
      spent += send(Draft.of(funder, back).signedBy(wallet)) - left;
      returned += left;
    }
    PrivateFiles.delete(file);
  }

  /** Empties a wallet after a failure or Ctrl-C, and says how that went. */
  private String rescue(Keypair wallet, Path file) {
    boolean interrupted = Thread.interrupted();
    try {
      chain.restartTimeout();
      if (chain.rpc().timeLeft().compareTo(AFTER_INTERRUPT) > 0) {
        chain.rpc().allow(AFTER_INTERRUPT);
      }
      empty(wallet, file);
      return "The throwaway wallet's SOL is back with the funder. The run cost "
          + Lamports.asSol(spent)
          + ".";
    } catch (RuntimeException stillFailing) {
      return kept(file);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Returns the fee. */
  private long send(Draft draft) {
    return chain.sender().send(draft).execution().fee();
  }

  private static String kept(Path file) {
    return "A throwaway wallet may still hold SOL. Its key is in "
        + file
        + ", and `compare --recover` takes the SOL back.";
  }

  private static String prefix(String text) {
    return text.substring(0, Math.min(PREFIX, text.length()));
  }
}
