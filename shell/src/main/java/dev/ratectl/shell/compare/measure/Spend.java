package dev.ratectl.shell.compare.measure;

import dev.ratectl.shell.compare.model.Terms;

/**
 * What a measurement will cost its funder, in lamports.
 *
 * @param requests those that go through both planes
 * @param samples the allowed requests to time on chain, after the warm-up
 * @param rentLamports of all its buckets. No instruction closes one, so it never comes back.
 * @param feeLamports expected, with no priority fee
 * @param mostFeeLamports if every request is allowed and pays the highest priority fee
 * @param loanLamports what each wallet is handed. It gives back the rest before the next gets any.
 */
public record Spend(
    int requests,
    int samples,
    int wallets,
    long rentLamports,
    long feeLamports,
    long mostFeeLamports,
    long loanLamports) {

  /** The first allowed requests load the program and warm the signer, and are not timed. */
  public static final int WARM_UP = 3;

  /** More than any transaction of a run asks for. */
  private static final long MOST_UNITS = 50_000;

  /** Opening a wallet and emptying it are each signed by the funder too. */
  private static final int SIGNATURES_A_WALLET = 4;

  /** Plans for a priority fee of at most {@code highestPrice} micro-lamports a compute unit. */
  public static Spend plan(Terms terms, Quote quote, int requests, int samples, long highestPrice) {
    long capacity = terms.capacity(terms.solana());
    long wanted = (long) WARM_UP + samples;
    int wallets = (int) ((wanted + capacity - 1) / capacity);
    long fee = quote.feeLamports();
    long priority = (MOST_UNITS * highestPrice + 999_999) / 1_000_000;
    long expected = Math.max(wanted, Math.min(requests, capacity));
    long most = Math.max(wanted, requests);
    // The fee of one more, since a denial is simulated with its fee taken.
    long ownFees = (Math.max(requests, Math.min(wanted, capacity)) + 1) * (fee + priority);
    return new Spend(
        requests,
        samples,
        wallets,
        wallets * quote.rentLamports(),
        (expected + (long) SIGNATURES_A_WALLET * wallets) * fee,
        most * (fee + priority) + wallets * (SIGNATURES_A_WALLET * fee + 2 * priority),
        quote.rentLamports() + quote.reserveLamports() + ownFees);
  }

  public long most() {
    return rentLamports + mostFeeLamports;
  }
}
