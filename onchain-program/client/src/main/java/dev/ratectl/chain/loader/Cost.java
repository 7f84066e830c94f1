package dev.ratectl.chain.loader;

/**
 * What a deployment takes from its payer, in lamports.
 *
 * @param rent stays in the program's accounts
 * @param fees the signature fees of all its transactions; priority fees come on top
 * @param needed the balance that the payer must have at the start, for it also lends the buffer its
 *     deposit and must stay rent-exempt itself
 * @param balance what the payer has
 */
public record Cost(long rent, long fees, int transactions, long needed, long balance) {
  public boolean isAffordable() {
    return balance >= needed;
  }
}
