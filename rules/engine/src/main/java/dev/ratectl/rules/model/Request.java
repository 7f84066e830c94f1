package dev.ratectl.rules.model;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The properties of a request that rules can match on.
 *
 * @param user null or empty for an anonymous caller
 * @param method converted to upper case
 */
public record Request(
    ClientAddress address,
    @Nullable String user,
    @Nullable String plan,
    String method,
    RequestPath path) {
  public Request {
    user = user == null || user.isEmpty() ? null : user;
    plan = plan == null || plan.isEmpty() ? null : plan;
    method = method.toUpperCase(Locale.ROOT);
  }

  /** Creates an anonymous GET request. */
  public static Request of(String address, String path) {
    return new Request(ClientAddress.parse(address), null, null, "GET", RequestPath.of(path));
  }

  public Request withUser(@Nullable String user, @Nullable String plan) {
    return new Request(address, user, plan, method, path);
  }

  public Request withMethod(String method) {
    return new Request(address, user, plan, method, path);
  }

  /**
   * Returns the user if there is one, and otherwise the address. The fallback and the denial
   * statistics count by this caller.
   */
  public Caller caller(int ipv6Prefix) {
    return user != null ? Caller.user(user) : Caller.ip(address, ipv6Prefix);
  }
}
