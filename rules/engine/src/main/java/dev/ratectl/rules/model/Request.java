package dev.ratectl.rules.model;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * The properties of a request that rules can match on.
 *
 * @param user null or empty for an anonymous caller
 * @param method converted to upper case
 * @param host null or empty if it is not known; converted to lower case, without its port and its
 *     final dot
 * @param claims those of a token that has been verified
 * @param addressUnreadable true if a proxy named the client with something that is not an address,
 *     so that {@code address} is the proxy's own; such a request is never allow-listed
 */
public record Request(
    ClientAddress address,
    @Nullable String user,
    @Nullable String plan,
    String method,
    RequestPath path,
    @Nullable String host,
    RequestValues headers,
    RequestValues claims,
    boolean addressUnreadable) {
  public Request {
    user = user == null || user.isEmpty() ? null : user;
    plan = plan == null || plan.isEmpty() ? null : plan;
    method = method.toUpperCase(Locale.ROOT);
    host = host == null ? null : HostPattern.normalise(host);
    host = host == null || host.isEmpty() ? null : host;
  }

  /** Creates a request with no host, no headers and no claims. */
  public Request(
      ClientAddress address,
      @Nullable String user,
      @Nullable String plan,
      String method,
      RequestPath path) {
    this(address, user, plan, method, path, null, RequestValues.NONE, RequestValues.NONE, false);
  }

  /** Creates an anonymous GET request. */
  public static Request of(String address, String path) {
    return new Request(ClientAddress.parse(address), null, null, "GET", RequestPath.of(path));
  }

  public Request withUser(@Nullable String user, @Nullable String plan) {
    return new Request(address, user, plan, method, path, host, headers, claims, addressUnreadable);
  }

  public Request withMethod(String method) {
    return new Request(address, user, plan, method, path, host, headers, claims, addressUnreadable);
  }

  public Request withHost(@Nullable String host) {
    return new Request(address, user, plan, method, path, host, headers, claims, addressUnreadable);
  }

  /** Adds a header line. Adding a name twice makes a request that repeats the header. */
  public Request withHeader(String name, String value) {
    RequestValues more = adding(headers, name.toLowerCase(Locale.ROOT), value);
    return new Request(address, user, plan, method, path, host, more, claims, addressUnreadable);
  }

  /** Adds a claim of a token that the caller of this method has verified. */
  public Request withClaim(String name, String value) {
    return withClaims(adding(claims, name, value));
  }

  /** Replaces the claims. */
  @ApiStatus.Internal
  public Request withClaims(RequestValues claims) {
    return new Request(address, user, plan, method, path, host, headers, claims, addressUnreadable);
  }

  /**
   * Returns the user if there is one, and otherwise the address. The fallback and the denial
   * statistics count by this caller.
   */
  public Caller caller(int ipv6Prefix) {
    return user != null ? Caller.user(user) : Caller.ip(address, ipv6Prefix);
  }

  private static RequestValues adding(RequestValues values, String name, String value) {
    return wanted -> {
      List<String> earlier = values.get(wanted);
      if (!wanted.equals(name)) {
        return earlier;
      }
      return earlier.isEmpty()
          ? List.of(value)
          : Stream.concat(earlier.stream(), Stream.of(value)).toList();
    };
  }
}
