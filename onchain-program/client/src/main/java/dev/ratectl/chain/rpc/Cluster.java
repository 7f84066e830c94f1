package dev.ratectl.chain.rpc;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A cluster, identified by its genesis hash, because the cluster behind a URL can change. */
public record Cluster(String genesisHash) {
  public static final Cluster MAINNET = new Cluster("5eykt4UsFv8P8NJdTREpY1vzqKqZKvdpKuc147dw2N9d");
  public static final Cluster DEVNET = new Cluster("EtWTRABZaYq6iMfeYKouRu166VU2xqa1wcaWoxPkrZBG");
  public static final Cluster TESTNET = new Cluster("4uhcVJyU9pJkvQyS88uRDiswHXSCkY3zQawwpjk2NsNY");

  public boolean isMainnet() {
    return equals(MAINNET);
  }

  /** Returns the name of a public cluster, such as {@code devnet}, or empty for any other. */
  public Optional<String> name() {
    if (isMainnet()) {
      return Optional.of("mainnet-beta");
    }
    if (equals(DEVNET)) {
      return Optional.of("devnet");
    }
    return equals(TESTNET) ? Optional.of("testnet") : Optional.empty();
  }

  /** Returns a transaction's URL in the Solana Explorer, which covers only the public clusters. */
  public Optional<String> explorerLink(String signature) {
    return name()
        .map(
            name ->
                "https://explorer.solana.com/tx/"
                    + signature
                    + (isMainnet() ? "" : "?cluster=" + name));
  }

  // This is explicit because a record's generated equals takes tens of milliseconds to link in a
  // cold JVM.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Cluster that && genesisHash.equals(that.genesisHash);
  }

  @Override
  public int hashCode() {
    return genesisHash.hashCode();
  }

  @Override
  public String toString() {
    return name().orElse("the cluster with genesis hash " + genesisHash);
  }
}
