package dev.ratectl.chain.loader;

/**
 * What a deployment costs its payer, in lamports.
 *
 * @param rent the amount that stays in the program's accounts
 * @param fees the signature fees of all transactions, excluding priority fees
 * @param needed the balance that the payer needs at the start. It includes the buffer's refundable
 *     deposit, and the payer's own rent-exempt minimum
 * @param balance the payer's current balance
 * @param deposit what the buffer of an upgrade holds until it is used or closed, and then refunds.
 *     It is 0 for a first deployment, whose buffer turns into the rent
 */
public record DeployCost(
    long rent, long fees, int transactions, long needed, long balance, long deposit) {
  /** A cost with no deposit. */
  public DeployCost(long rent, long fees, int transactions, long needed, long balance) {
    this(rent, fees, transactions, needed, balance, 0);
  }

  public boolean isAffordable() {
    return balance >= needed;
  }
}
