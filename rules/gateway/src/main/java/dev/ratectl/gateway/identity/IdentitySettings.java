package dev.ratectl.gateway.identity;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.QuotedText;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where users and plans come from. The proxy must overwrite each header that is named here, or a
 * client could claim to be any user.
 */
public record IdentitySettings(
    @Nullable JwtSettings jwt, @Nullable String userHeader, @Nullable String planHeader) {
  /** Every caller is anonymous. */
  public static final IdentitySettings NONE = new IdentitySettings(null, null, null);

  public IdentitySettings {
    Optional.ofNullable(userHeader).ifPresent(IdentitySettings::checkHeaderName);
    Optional.ofNullable(planHeader).ifPresent(IdentitySettings::checkHeaderName);
  }

  /** Returns the text if it is a valid header name, and throws otherwise. */
  public static String checkHeaderName(String header) {
    if (!header.matches("[A-Za-z0-9_.-]+")) {
      throw RulesException.badInput(
          QuotedText.of(header) + " is not a valid header name. Use a name such as X-User-Id.");
    }
    return header;
  }
}
