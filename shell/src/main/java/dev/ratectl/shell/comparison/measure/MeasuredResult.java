package dev.ratectl.shell.comparison.measure;

import dev.ratectl.shell.comparison.model.ComparedLimit;
import dev.ratectl.shell.comparison.model.Contender;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What was measured on both planes under the chain's limit.
 *
 * @param requests the requests that went through both planes, in order
 * @param limitChanged whether someone changed the chain's limit during the run
 */
public record MeasuredResult(
    ComparedLimit limit,
    List<PairedRequest> requests,
    List<Web2> algorithms,
    Solana solana,
    boolean limitChanged) {

  /** Whether each plane allowed one request. */
  public record PairedRequest(boolean web2Allowed, boolean solanaAllowed) {}

  /**
   * One algorithm in Redis.
   *
   * @param denied null when the limit is too large for any sample to reach it
   * @param stateBytes the size of one caller's state, or null if Redis does not report it
   */
  public record Web2(
      Contender contender,
      LatencyPercentiles allowed,
      @Nullable LatencyPercentiles denied,
      @Nullable Long stateBytes) {}

  /**
   * The on-chain program. The fee and the compute units are the medians of the allowed requests.
   *
   * @param denied null when no request was denied
   * @param spentLamports the total that the run cost the fee payer
   * @param returnedLamports the unspent balance that its wallets returned
   */
  public record Solana(
      LatencyPercentiles allowed,
      @Nullable LatencyPercentiles denied,
      long feeLamports,
      long computeUnits,
      long rentLamports,
      long stateBytes,
      int wallets,
      long spentLamports,
      long returnedLamports) {}

  /** The Web2 algorithm that matches the chain's mode. */
  public Web2 web2() {
    return algorithms.stream().filter(a -> a.contender() == limit.web2()).findAny().orElseThrow();
  }

  public long count(Predicate<PairedRequest> which) {
    return requests.stream().filter(which).count();
  }
}
