package dev.ratectl.shell.comparison.measure;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.transaction.Blockhash;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/**
 * The node's prices, in lamports. Fetching them sends no transaction. The components are JSON
 * fields.
 *
 * @param feeLamports the fee for one request, without a priority fee
 * @param rentLamports the rent for one ClientBucket
 * @param reserveLamports the rent-exempt minimum: a wallet's smallest balance above zero
 */
public record PriceQuote(long feeLamports, long rentLamports, long reserveLamports) {

  public static PriceQuote fetch(RateLimiter limiter) {
    Rpc rpc = limiter.sender().rpc();
    Address anyone = Keypair.generate().address();
    Draft request = limiter.request(anyone, anyone);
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
    return new PriceQuote(fee, rpc.reads().rent(ClientBucket.SIZE), rpc.reads().rent(0));
  }
}
