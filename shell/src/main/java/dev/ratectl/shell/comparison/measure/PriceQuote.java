package dev.ratectl.shell.comparison.measure;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.chain.transaction.Blockhash;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/**
 * Solana's prices, in lamports. The components are JSON fields.
 *
 * @param feeLamports the fee for one request, without a priority fee
 * @param rentLamports the rent for one ClientBucket
 * @param reserveLamports the rent-exempt minimum: a wallet's smallest balance above zero
 * @param rentLamportsPerByte the rate behind both of those
 * @param assumed true if no node was asked
 */
public record PriceQuote(
    long feeLamports,
    long rentLamports,
    long reserveLamports,
    long rentLamportsPerByte,
    boolean assumed) {
  /** Solana charges each account for this many bytes besides its data. */
  private static final int ACCOUNT_OVERHEAD_BYTES = 128;

  /** The bytes for which one caller pays rent. */
  public static final int BYTES_PER_CALLER = ACCOUNT_OVERHEAD_BYTES + ClientBucket.SIZE;

  /** The rate after the last of the five steps by which SIMD-0437 lowers rent. */
  public static final long FINAL_RENT_RATE = 696;

  /** When mainnet had the prices in {@link #ASSUMED}. */
  public static final String ASSUMED_AS_OF = "September 2026";

  private static final long ASSUMED_RENT_RATE = 6333;

  /** The fee for one signature, and the rent after the first step of SIMD-0437. */
  public static final PriceQuote ASSUMED =
      new PriceQuote(
          5000,
          BYTES_PER_CALLER * ASSUMED_RENT_RATE,
          ACCOUNT_OVERHEAD_BYTES * ASSUMED_RENT_RATE,
          ASSUMED_RENT_RATE,
          true);

  /** Asks the node. It sends no transaction, and needs no program. */
  public static PriceQuote fetch(Sender sender) {
    Rpc rpc = sender.rpc();
    Address anyone = Keypair.generate().address();
    // A fee depends on the signatures, and not on which program is called.
    Draft request = new RateLimiter(sender, Keypair.generate().address()).request(anyone, anyone);
    List<?> settings = List.of(rpc.settings(Map.of()));
    long fee =
        rpc.nodes()
            .ask(
                node -> {
                  String latest =
                      node.call(
                          "getLatestBlockhash",
                          settings,
                          json -> json.get("value").get("blockhash").text());
                  byte[] message = request.compile(List.of(), Blockhash.parse(latest)).bytes();
                  return node.call(
                      "getFeeForMessage",
                      List.of(Base64.getEncoder().encodeToString(message), settings.get(0)),
                      json -> json.get("value").number());
                });
    long rent = rpc.reads().rent(ClientBucket.SIZE);
    return new PriceQuote(fee, rent, rpc.reads().rent(0), rent / BYTES_PER_CALLER, false);
  }
}
