package dev.ratectl.shell.compare.measure;

import dev.ratectl.shell.compare.model.Contender;
import dev.ratectl.shell.compare.model.Terms;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What was seen of both planes under the chain's limit.
 *
 * @param exchanges the same requests, as each plane answered them
 * @param limitChanged whether someone changed the chain's limit during the run
 */
public record Measurement(
    Terms terms,
    List<Exchange> exchanges,
    List<Web2> algorithms,
    Solana solana,
    boolean limitChanged) {

  /** Whether each plane allowed one request. */
  public record Exchange(boolean web2, boolean solana) {}

  /**
   * One algorithm in Redis.
   *
   * @param denied null when the limit is too large for any sample to reach it
   * @param bytes one caller's state, or null where Redis will not tell
   */
  public record Web2(
      Contender contender, Latency allowed, @Nullable Latency denied, @Nullable Long bytes) {}

  /**
   * The program. The fee and the compute units are the medians of the allowed requests.
   *
   * @param denied null when no request was denied
   * @param spentLamports all that the run cost its funder
   * @param returnedLamports what its wallets had left, and gave back
   */
  public record Solana(
      Latency allowed,
      @Nullable Latency denied,
      long feeLamports,
      long computeUnits,
      long rentLamports,
      long bytes,
      int wallets,
      long spentLamports,
      long returnedLamports) {}

  /** The algorithm that counts as the chain does. */
  public Web2 web2() {
    return algorithms.stream().filter(a -> a.contender() == terms.web2()).findAny().orElseThrow();
  }

  public long count(Predicate<Exchange> which) {
    return exchanges.stream().filter(which).count();
  }
}
