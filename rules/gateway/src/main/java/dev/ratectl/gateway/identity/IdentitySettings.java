package dev.ratectl.gateway.identity;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.Quoted;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where users and plans come from. The proxy must overwrite each header that is named here, or a
 * client chooses who it is.
 */
public record IdentitySettings(
    @Nullable JwtSettings jwt, @Nullable String userHeader, @Nullable String planHeader) {
  /** Every caller is anonymous. */
  public static final IdentitySettings NONE = new IdentitySettings(null, null, null);

  public IdentitySettings {
    Optional.ofNullable(userHeader).ifPresent(IdentitySettings::checkHeaderName);
    Optional.ofNullable(planHeader).ifPresent(IdentitySettings::checkHeaderName);
  }

  /** Returns the text, if a header may have it as its name. */
  public static String checkHeaderName(String header) {
    if (!header.matches("[A-Za-z0-9_.-]+")) {
      throw RulesException.badInput(
          Quoted.of(header) + " is not the name of a header. Write one as X-User-Id.");
    }
    return header;
  }
}
