package dev.ratectl.starter;

import dev.ratectl.rules.http.RateLimitResponse;
import java.lang.invoke.MethodHandles;

/**
 * Early releases of Boot 3.5 force a jackson-annotations that is too old for the engine's Jackson.
 * The application would start, and then answer every request with status 500.
 */
final class JacksonVersionCheck {
  private JacksonVersionCheck() {}

  static void run() {
    try {
      var unused = MethodHandles.lookup().ensureInitialized(RateLimitResponse.class);
    } catch (LinkageError | IllegalAccessException e) {
      throw new StarterSetupException(
          "ratectl needs jackson-annotations 2.21 or newer, and cannot write its responses with"
              + " this application's version ("
              + e
              + ").",
          "Upgrade to Spring Boot 3.5.16 or newer, or set the build property jackson-bom.version"
              + " to 2.21.4.");
    }
  }
}
