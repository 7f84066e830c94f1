package dev.ratectl.gateway.check;

import dev.ratectl.gateway.http.ClientErrorException;
import dev.ratectl.rules.model.HostPattern;
import dev.ratectl.rules.model.RequestValues;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The client's request, as a proxy reports it. A part that the proxy left out is null. */
record ForwardedRequest(
    @Nullable String method,
    @Nullable String target,
    @Nullable String host,
    RequestValues headers) {
  private static final Pattern PLAIN_HOST =
      Pattern.compile(" *+(?:[\\w.-]++|\\[\\p{XDigit}*+:[\\p{XDigit}:.]++])(?::\\d*+)? *+");

  /**
   * Reads only the {@code X-Forwarded-*} headers. Caddy and Traefik set these, and pass on any
   * other header that the client sent.
   *
   * @param hostMatters whether an enforced rule has a host. If none has, no host is refused, so
   *     hosts may disagree, as they do behind a CDN that rewrites {@code Host}.
   */
  static ForwardedRequest fromForwardAuth(CheckRequest check, BooleanSupplier hostMatters) {
    return new ForwardedRequest(
        check.header("X-Forwarded-Method"),
        check.header("X-Forwarded-Uri"),
        forwardedHost(check, hostMatters),
        check::headerLines);
  }

  /**
   * Also accepts {@code X-Original-*}, the names that nginx's manual and ingress-nginx use. If two
   * headers disagree, one came from the client, and it is impossible to tell which.
   */
  static ForwardedRequest fromNginx(CheckRequest check, BooleanSupplier hostMatters) {
    OriginalUrl url = OriginalUrl.parse(check.header("X-Original-URL"));
    String method = forwardedOrOriginal(check, "Method");
    String target = forwardedOrOriginal(check, "Uri");
    if (target != null && url.path() != null && !url.hasPathOf(target)) {
      throw disagreement("The paths in X-Original-URL and in X-Forwarded-Uri or X-Original-URI");
    }
    String host = forwardedHost(check, hostMatters);
    if (host != null
        && url.host() != null
        && !isSameHost(host, url.host())
        && hostMatters.getAsBoolean()) {
      throw disagreement("The hosts in X-Original-URL and X-Forwarded-Host");
    }
    return new ForwardedRequest(
        method,
        target != null ? target : url.target(),
        host != null ? host : url.host(),
        check::headerLines);
  }

  /** Envoy's check has the client's own method and {@code Host}. */
  static ForwardedRequest fromEnvoy(CheckRequest check, String target) {
    return new ForwardedRequest(
        check.method(),
        target,
        check.header("Host"),
        name -> separateJoinedLines(name, check.headerLines(name)));
  }

  /**
   * Envoy joins a repeated header with commas for the check, but gives the application the separate
   * lines, so {@code key,1} and {@code key,2} would be fresh counters for one key. {@code
   * User-Agent} has commas of its own, and Envoy joins it for the application too. The whole line
   * stays among the values, so that a block of it still applies.
   */
  private static List<String> separateJoinedLines(String name, List<String> lines) {
    if (lines.size() != 1 || lines.get(0).indexOf(',') < 0 || name.equals("user-agent")) {
      return lines;
    }
    return Stream.concat(lines.stream(), Stream.of(lines.get(0).split(",", -1))).toList();
  }

  /**
   * Caddy and Traefik copy the client's host into the header as it was written, but route both
   * {@code [shop.example]:80} and {@code shop.example:80, other} to {@code shop.example}. So while
   * hosts matter, every entry must be the same plain name.
   */
  private static @Nullable String forwardedHost(CheckRequest check, BooleanSupplier hostMatters) {
    String header = check.header("X-Forwarded-Host");
    if (header == null || header.isEmpty()) {
      return null;
    }
    String last = header.substring(header.lastIndexOf(',') + 1).strip();
    boolean plain =
        Stream.of(header.split(",", -1))
            .allMatch(entry -> PLAIN_HOST.matcher(entry).matches() && isSameHost(entry, last));
    if (!plain && hostMatters.getAsBoolean()) {
      throw ClientErrorException.badRequest(
          "The host is not one plain name, such as www.example.com. Check the request's Host"
              + " and the proxy's X-Forwarded-Host.");
    }
    return last;
  }

  private static boolean isSameHost(String one, String other) {
    return HostPattern.normalise(one).equals(HostPattern.normalise(other));
  }

  private static @Nullable String forwardedOrOriginal(CheckRequest check, String part) {
    String forwarded = check.header("X-Forwarded-" + part);
    String original = check.header("X-Original-" + part);
    if (forwarded != null && original != null && !forwarded.equals(original)) {
      throw disagreement("X-Forwarded-%s and X-Original-%s".formatted(part, part));
    }
    return forwarded != null ? forwarded : original;
  }

  private static ClientErrorException disagreement(String headers) {
    return ClientErrorException.badRequest(
        headers + " differ. Configure the proxy to send only one.");
  }
}
