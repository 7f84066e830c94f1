package dev.ratectl.chain.rpc;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.PrintableText;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A node's URL. Providers put API keys in the path, the query or the user info, so the string form
 * has only the scheme, host and port.
 */
public final class Endpoint {
  private static final int MIN_SECRET_LENGTH = 6;

  private final URI uri;
  private final @Nullable Cluster cluster;

  private Endpoint(URI uri, @Nullable Cluster cluster) {
    this.uri = uri;
    this.cluster = cluster;
  }

  /** Reads URLs and the Solana CLI's monikers, separated by commas. */
  public static List<Endpoint> parseList(String text) {
    var endpoints = new ArrayList<Endpoint>();
    for (String part : text.split(",")) {
      if (!part.isBlank()) {
        endpoints.add(parse(part.strip()));
      }
    }
    if (endpoints.isEmpty()) {
      throw notAUrl("it is empty");
    }
    return List.copyOf(endpoints);
  }

  private static Endpoint parse(String text) {
    return switch (text) {
      case "m", "mainnet", "mainnet-beta" ->
          of("https://api.mainnet-beta.solana.com", Cluster.MAINNET);
      case "d", "devnet" -> of("https://api.devnet.solana.com", Cluster.DEVNET);
      case "t", "testnet" -> of("https://api.testnet.solana.com", Cluster.TESTNET);
      case "l", "localhost" -> of("http://localhost:8899", null);
      default -> of(text, null);
    };
  }

  private static Endpoint of(String url, @Nullable Cluster cluster) {
    URI uri;
    try {
      uri = new URI(url);
    } catch (URISyntaxException e) {
      throw notAUrl(e.getReason().toLowerCase(Locale.ROOT));
    }
    if (!"http".equalsIgnoreCase(uri.getScheme()) && !"https".equalsIgnoreCase(uri.getScheme())) {
      throw notAUrl("it does not begin with http:// or https://");
    }
    if (uri.getHost() == null || uri.getPort() > 0xffff) {
      throw notAUrl("its host or port cannot be read");
    }
    return new Endpoint(uri, cluster);
  }

  private static ChainException notAUrl(String cause) {
    return ChainException.badInput(
        "That is not the URL of an RPC node: "
            + cause
            + ". Give a URL, or one of mainnet-beta, devnet, testnet and localhost.");
  }

  /** The whole URL, secrets included. */
  public URI uri() {
    return uri;
  }

  /** Returns the cluster, if the endpoint was given as the moniker of a public one. */
  public Optional<Cluster> cluster() {
    return Optional.ofNullable(cluster);
  }

  /**
   * Makes a node's error text safe to show, since it often contains the API key that was rejected.
   */
  String redact(String text) {
    String safe = text;
    for (String part :
        Arrays.asList(
            uri.getRawUserInfo(),
            uri.getUserInfo(),
            uri.getRawPath(),
            uri.getRawQuery(),
            uri.getQuery())) {
      for (String word : part == null ? new String[0] : part.split("[/&=:]")) {
        if (word.length() >= MIN_SECRET_LENGTH) {
          safe = safe.replace(word, "***");
        }
      }
    }
    return PrintableText.of(safe, 200);
  }

  @Override
  public String toString() {
    boolean more = uri.getRawPath().length() > 1 || uri.getRawQuery() != null;
    String port = uri.getPort() < 0 ? "" : ":" + uri.getPort();
    return uri.getScheme() + "://" + uri.getHost() + port + (more ? "/***" : "");
  }
}
