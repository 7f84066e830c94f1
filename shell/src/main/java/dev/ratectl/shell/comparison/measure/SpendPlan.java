package dev.ratectl.shell.comparison.measure;

import dev.ratectl.shell.comparison.model.ComparedLimit;

/**
 * What a measurement will cost the fee payer, in lamports. The components are JSON fields.
 *
 * @param requests the requests that go through both planes
 * @param samples the allowed requests to time on chain, after the warm-up
 * @param rentLamports the rent for all buckets. No instruction closes a bucket, so it is never
 *     returned.
 * @param feeLamports the expected fees, with no priority fee
 * @param mostFeeLamports the fees if every request is allowed and pays the highest priority fee
 * @param loanLamports what each wallet is funded with. It returns what is left before the next one
 *     is funded.
 */
public record SpendPlan(
    int requests,
    int samples,
    int wallets,
    long rentLamports,
    long feeLamports,
    long mostFeeLamports,
    long loanLamports) {

  /** The first allowed requests load the program and warm up the signer, so they are not timed. */
  public static final int WARM_UP_REQUESTS = 3;

  /** More than any transaction of a run requests. */
  private static final long MAX_COMPUTE_UNITS = 50_000;

  /** Funding a wallet and emptying it each need two signatures: its own and the fee payer's. */
  private static final int SIGNATURES_PER_WALLET = 4;

  /** Plans for a priority fee of at most {@code maxPrice} micro-lamports per compute unit. */
  public static SpendPlan of(
      ComparedLimit limit, PriceQuote quote, int requests, int samples, long maxPrice) {
    long capacity = limit.capacity(limit.solana());
    long wanted = (long) WARM_UP_REQUESTS + samples;
    int wallets = (int) ((wanted + capacity - 1) / capacity);
    long fee = quote.feeLamports();
    long priority = (MAX_COMPUTE_UNITS * maxPrice + 999_999) / 1_000_000;
    long expected = Math.max(wanted, Math.min(requests, capacity));
    long maxAllowed = Math.max(wanted, requests);
    // One extra fee, because even a denied request must be able to pay its fee in simulation.
    long ownFees = (Math.max(requests, Math.min(wanted, capacity)) + 1) * (fee + priority);
    return new SpendPlan(
        requests,
        samples,
        wallets,
        wallets * quote.rentLamports(),
        (expected + (long) SIGNATURES_PER_WALLET * wallets) * fee,
        maxAllowed * (fee + priority) + wallets * (SIGNATURES_PER_WALLET * fee + 2 * priority),
        quote.rentLamports() + quote.reserveLamports() + ownFees);
  }

  public long maxLamports() {
    return rentLamports + mostFeeLamports;
  }
}
