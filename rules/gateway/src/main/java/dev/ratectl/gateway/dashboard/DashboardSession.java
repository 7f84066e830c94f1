package dev.ratectl.gateway.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.gateway.admin.AdminToken;
import java.security.MessageDigest;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The session of one signed-in browser. */
final class DashboardSession {
  private final String name;
  private final String csrfToken = AdminToken.generate();
  private final AtomicReference<@Nullable PageBanner> flashMessage = new AtomicReference<>();

  /** The name is whatever the user typed, and may be empty. */
  DashboardSession(String name) {
    this.name = name;
  }

  String name() {
    return name;
  }

  String csrfToken() {
    return csrfToken;
  }

  boolean matchesCsrfToken(String candidate) {
    return MessageDigest.isEqual(csrfToken.getBytes(UTF_8), candidate.getBytes(UTF_8));
  }

  /** Stores the result of a change, to be shown once on the page after the redirect. */
  void setFlashMessage(PageBanner banner) {
    flashMessage.set(banner);
  }

  @Nullable PageBanner takeFlashMessage() {
    return flashMessage.getAndSet(null);
  }
}
