package dev.ratectl.gateway.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.gateway.admin.AdminToken;
import java.security.MessageDigest;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** One browser that has signed in. */
final class Session {
  private final String name;
  private final String csrfToken = AdminToken.random();
  private final AtomicReference<@Nullable Banner> notice = new AtomicReference<>();

  /** The name is whatever the person typed, and may be empty. */
  Session(String name) {
    this.name = name;
  }

  String name() {
    return name;
  }

  String csrfToken() {
    return csrfToken;
  }

  boolean accepts(String offered) {
    return MessageDigest.isEqual(csrfToken.getBytes(UTF_8), offered.getBytes(UTF_8));
  }

  /** Keeps the result of a change for the page that follows the redirect. */
  void tell(Banner banner) {
    notice.set(banner);
  }

  @Nullable Banner takeNotice() {
    return notice.getAndSet(null);
  }
}
