package dev.ratectl.gateway.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.gateway.admin.AdminToken;
import java.security.MessageDigest;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The session of one signed-in browser. */
final class Session {
  private final String name;
  private final String csrfToken = AdminToken.random();
  private final AtomicReference<@Nullable Banner> notice = new AtomicReference<>();

  /** The name is whatever the user typed, and may be empty. */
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

  /** Stores the result of a change, to be shown once on the page after the redirect. */
  void tell(Banner banner) {
    notice.set(banner);
  }

  @Nullable Banner takeNotice() {
    return notice.getAndSet(null);
  }
}
