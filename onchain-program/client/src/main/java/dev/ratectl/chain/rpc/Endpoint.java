package dev.ratectl.chain.rpc;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.PrintableText;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A node's URL, with the headers and the proxy for it. Providers put API keys in the path, the
 * query or the user info, so the string form has only the scheme, host and port. It is immutable.
 */
public final class Endpoint {
  private static final int MIN_SECRET_LENGTH = 6;

  private final URI uri;
  private final @Nullable Cluster cluster;
  private final Map<String, String> headers;
  private final @Nullable ProxyRoute proxy;

  private Endpoint(
      URI uri, @Nullable Cluster cluster, Map<String, String> headers, @Nullable ProxyRoute proxy) {
    this.uri = uri;
    this.cluster = cluster;
    this.headers = headers;
    this.proxy = proxy;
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
    String user = uri.getUserInfo();
    return new Endpoint(
        uri,
        cluster,
        user == null ? Map.of() : Map.of("Authorization", basicCredentials(user)),
        null);
  }

  static String basicCredentials(String userAndPassword) {
    return "Basic "
        + Base64.getEncoder().encodeToString(userAndPassword.getBytes(StandardCharsets.UTF_8));
  }

  private static ChainException notAUrl(String cause) {
    return ChainException.badInput(
        "That is not the URL of an RPC node: "
            + cause
            + ". Give a URL, or one of mainnet-beta, devnet, testnet and localhost.");
  }

  /**
   * Returns this endpoint with a header for every request, such as the provider's API key. It
   * replaces any header of the same name. Its value is removed from the node's error messages.
   *
   * @throws ChainException if the header is malformed, or is one that only HTTP itself may set
   */
  public Endpoint withHeader(String name, String value) {
    HeaderSyntax.check(name, value);
    var more = new TreeMap<String, String>(String.CASE_INSENSITIVE_ORDER);
    more.putAll(headers);
    more.put(name, value.strip());
    return new Endpoint(uri, cluster, more, proxy);
  }

  /**
   * Returns this endpoint with the proxy that {@code https_proxy}, {@code http_proxy}, {@code
   * all_proxy} and {@code no_proxy} choose for it, in lower or upper case. If they choose none,
   * Java's own proxy settings apply.
   *
   * <p>Java gives a password to the proxy of an {@code https} URL only if it was started with
   * {@code -Djdk.http.auth.tunneling.disabledSchemes=}.
   *
   * @param variables usually {@link System#getenv()}
   */
  public Endpoint withProxyFrom(Map<String, String> variables) {
    String own = uri.getScheme().toLowerCase(Locale.ROOT) + "_proxy";
    for (String name : List.of(own, own.toUpperCase(Locale.ROOT), "all_proxy", "ALL_PROXY")) {
      // Under CGI, a visitor can set HTTP_PROXY by sending the header "Proxy".
      boolean forged = name.equals("HTTP_PROXY") && variables.containsKey("REQUEST_METHOD");
      String value = variables.getOrDefault(name, "");
      if (!value.isBlank() && !forged) {
        boolean direct = ProxyBypass.covers(uri.getHost(), variables);
        return new Endpoint(uri, cluster, headers, direct ? null : new ProxyRoute(name, value));
      }
    }
    return proxy == null ? this : new Endpoint(uri, cluster, headers, null);
  }

  Map<String, String> headers() {
    return headers;
  }

  @Nullable ProxyRoute proxy() {
    return proxy;
  }

  /** The whole URL, secrets included. */
  public URI uri() {
    return uri;
  }

  /** Returns the cluster, if the endpoint was given as the moniker of a public one. */
  public Optional<Cluster> cluster() {
    return Optional.ofNullable(cluster);
  }

  /** A short password is hidden only as a whole word, because it also occurs inside others. */
  private String hideShortPassword(String text) {
    String user = uri.getUserInfo();
    String password = user == null ? "" : user.substring(user.indexOf(':') + 1);
    return password.isEmpty()
        ? text
        : text.replaceAll("(?<!\\w)" + java.util.regex.Pattern.quote(password) + "(?!\\w)", "***");
  }

  /**
   * Makes a node's error text safe to show, since it often contains the API key that was rejected.
   */
  String redact(String text) {
    var secrets = new ArrayList<String>();
    for (String part :
        Arrays.asList(
            uri.getRawUserInfo(),
            uri.getUserInfo(),
            uri.getRawPath(),
            uri.getRawQuery(),
            uri.getQuery())) {
      secrets.addAll(part == null ? List.of() : List.of(part.split("[/&=:]")));
    }
    for (String value : headers.values()) {
      secrets.addAll(HeaderSyntax.secretsIn(value));
    }
    secrets.addAll(proxy == null ? List.of() : proxy.secrets());
    // One secret may be part of another, whose rest would then be left in the text.
    secrets.sort(Comparator.comparingInt(String::length).reversed());
    String safe = text;
    for (String secret : secrets) {
      if (secret.length() >= MIN_SECRET_LENGTH) {
        safe = safe.replace(secret, "***");
      }
    }
    return PrintableText.of(hideShortPassword(safe), 200);
  }

  static String originOf(URI uri) {
    return uri.getScheme() + "://" + uri.getHost() + (uri.getPort() < 0 ? "" : ":" + uri.getPort());
  }

  @Override
  public String toString() {
    boolean more = uri.getRawPath().length() > 1 || uri.getRawQuery() != null;
    return originOf(uri) + (more ? "/***" : "");
  }
}
