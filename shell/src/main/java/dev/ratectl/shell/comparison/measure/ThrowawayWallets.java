package dev.ratectl.shell.comparison.measure;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.NativeInstructions;
import dev.ratectl.shell.framework.settings.PrivateFiles;
import dev.ratectl.shell.framework.spec.CommandException;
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
 * Funds throwaway wallets from the fee payer, and returns their unspent SOL. A wallet's key is on
 * disk from before it is funded until it is known to be empty, so no crash can strand its SOL.
 */
public final class ThrowawayWallets {
  /** Shorter than the time that a command is given to finish after Ctrl-C. */
  private static final Duration CLEANUP_TIMEOUT = Duration.ofSeconds(30);

  /** A funding transaction that was sent this long ago has either landed or expired. */
  private static final Duration FUNDING_EXPIRY = Duration.ofHours(1);

  private static final int PREFIX_LENGTH = 8;

  private final Signer feePayer;
  private final Sender sender;
  private final Rpc rpc;
  private final Duration timeout;
  private final Path folder;
  private long spent;
  private long returned;

  /**
   * Keys are stored per cluster and fee payer. On another cluster a wallet would look empty, and
   * with another fee payer its SOL would go to the wrong account.
   *
   * @param timeout applies to each transaction separately
   */
  public ThrowawayWallets(Signer feePayer, Sender sender, Duration timeout, Path stateFolder) {
    this.feePayer = feePayer;
    this.sender = sender;
    this.rpc = sender.rpc();
    this.timeout = timeout;
    String cluster = rpc.cluster().genesisHash().replaceAll("\\W", "");
    String name = prefix(cluster) + "-" + prefix(feePayer.address().toString());
    this.folder = stateFolder.resolve("throwaway").resolve(name);
  }

  public Address feePayer() {
    return feePayer.address();
  }

  /**
   * Funds and registers a new wallet in one transaction, uses it, and empties it even after a
   * failure.
   */
  void withWallet(Deployment deployment, long lamports, Consumer<Keypair> use) {
    Keypair wallet = Keypair.generate();
    Path file = folder.resolve(wallet.address() + ".json");
    KeyFiles.write(wallet, file);
    fundAndRegister(deployment, wallet, file, lamports);
    try {
      use.accept(wallet);
    } catch (RuntimeException e) {
      throw CommandException.of(e).followedBy(emptyAfterFailure(wallet, file));
    }
    try {
      rpc.allow(timeout);
      empty(wallet, file);
    } catch (RuntimeException e) {
      boolean interrupted = Thread.currentThread().isInterrupted();
      throw CommandException.of(e)
          .followedBy(interrupted ? emptyAfterFailure(wallet, file) : recoveryHint(file));
    }
  }

  /** The key files of runs that could not empty their wallets, or are still running. */
  public List<Path> leftoverKeys() {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(".json")).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The balance of a leftover key's wallet. */
  public long balance(Path leftover) {
    return rpc.reads().balance(KeyFiles.read(leftover).address());
  }

  /**
   * Empties a leftover wallet. The key of an empty one is kept while its funding may still land.
   */
  public void recover(Path leftover) {
    rpc.allow(timeout);
    if (balance(leftover) > 0 || hasFundingExpired(leftover)) {
      empty(KeyFiles.read(leftover), leftover);
    }
  }

  /** Whether {@link #recover} would delete this key even if its wallet is empty. */
  public static boolean hasFundingExpired(Path leftover) {
    try {
      return Files.getLastModifiedTime(leftover)
          .toInstant()
          .plus(FUNDING_EXPIRY)
          .isBefore(Instant.now());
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

  private void fundAndRegister(Deployment deployment, Keypair wallet, Path file, long lamports) {
    Instruction funding =
        NativeInstructions.transfer(feePayer.address(), wallet.address(), lamports);
    Instruction register = deployment.register(wallet.address());
    try {
      rpc.allow(timeout);
      spent += send(Draft.of(feePayer, funding, register).signedBy(wallet)) + lamports;
    } catch (ChainException e) {
      if (e.kind() == ChainException.Kind.UNKNOWN) {
        throw CommandException.of(e).followedBy(recoveryHint(file));
      }
      PrivateFiles.delete(file);
      throw e;
    }
  }

  /** The fee payer pays the fee, so that the wallet's balance ends at exactly zero. */
  private void empty(Keypair wallet, Path file) {
    long left = rpc.reads().balance(wallet.address());
    if (left > 0) {
      Instruction refund = NativeInstructions.transfer(wallet.address(), feePayer.address(), left);
      spent += send(Draft.of(feePayer, refund).signedBy(wallet)) - left;
      returned += left;
    }
    PrivateFiles.delete(file);
  }

  /** Empties a wallet after a failure or Ctrl-C, and returns a sentence about the outcome. */
  private String emptyAfterFailure(Keypair wallet, Path file) {
    boolean interrupted = Thread.interrupted();
    try {
      rpc.allow(timeout);
      if (rpc.timeLeft().compareTo(CLEANUP_TIMEOUT) > 0) {
        rpc.allow(CLEANUP_TIMEOUT);
      }
      empty(wallet, file);
      return "The throwaway wallet's SOL was returned to the fee payer. The run cost "
          + Lamports.asSol(spent)
          + ".";
    } catch (RuntimeException stillFailing) {
      return recoveryHint(file);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Returns the fee. */
  private long send(Draft draft) {
    return sender.send(draft).execution().fee();
  }

  private static String recoveryHint(Path file) {
    return "A throwaway wallet may still hold SOL. Its key is in "
        + file
        + ". Run `compare --recover` to get the SOL back.";
  }

  private static String prefix(String text) {
    return text.substring(0, Math.min(PREFIX_LENGTH, text.length()));
  }
}
