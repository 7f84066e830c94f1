package dev.ratectl.gateway.check;

import org.jspecify.annotations.Nullable;

/**
 * The parts of {@code X-Original-URL}, which ingress-nginx makes by joining the scheme, the
 * client's {@code Host} and the request's URI. It is not parsed as a URL, because a {@code ?} or a
 * {@code #} in that {@code Host} would then cut off the path.
 *
 * @param host null if the header is absent, or holds only a path
 * @param path without the query, and null if the header is absent
 */
record OriginalUrl(@Nullable String host, @Nullable String path) {
  static OriginalUrl parse(@Nullable String header) {
    if (header == null || header.isEmpty()) {
      return new OriginalUrl(null, null);
    }
    int scheme = header.startsWith("/") ? -1 : header.indexOf("://");
    if (scheme < 0) {
      return new OriginalUrl(null, withoutQuery(header));
    }
    String rest = header.substring(scheme + "://".length());
    int slash = rest.indexOf('/');
    return slash < 0
        ? new OriginalUrl(rest, "/")
        : new OriginalUrl(rest.substring(0, slash), withoutQuery(rest.substring(slash)));
  }

  boolean hasPathOf(String uri) {
    return withoutQuery(uri).equals(path);
  }

  /**
   * Returns the path to decide on. {@code http://a?b=/healthz} is either an odd {@code Host}, or a
   * request for {@code /} with a query. A dot segment marks such a path as ambiguous, so that it is
   * limited but never exempt.
   */
  @Nullable String target() {
    return host != null && host.contains("?") ? "/." + path : path;
  }

  private static String withoutQuery(String uri) {
    int query = uri.indexOf('?');
    return query < 0 ? uri : uri.substring(0, query);
  }
}
