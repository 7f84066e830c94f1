package dev.ratectl.rules.model;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * All that rules can see of a request.
 *
 * @param user null, or empty, for an anonymous caller
 * @param method held in upper case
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

  /** An anonymous GET. */
  public static Request of(String address, String path) {
    return new Request(ClientAddress.parse(address), null, null, "GET", RequestPath.of(path));
  }

  public Request withUser(@Nullable String user, @Nullable String plan) {
    return new Request(address, user, plan, method, path);
  }

  public Request withMethod(String method) {
    return new Request(address, user, plan, method, path);
  }

  /** The user if there is one, and else the address: whom the fallback and denials count by. */
  public Caller caller(int ipv6Prefix) {
    return user != null ? Caller.user(user) : Caller.ip(address, ipv6Prefix);
  }
}
