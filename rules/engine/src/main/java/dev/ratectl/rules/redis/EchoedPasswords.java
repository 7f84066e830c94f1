package dev.ratectl.rules.redis;

import dev.ratectl.rules.text.EchoedSecrets;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Masks a Redis URI's passwords in an error from the server or the client library. */
final class EchoedPasswords {
  private static final Pattern PASSWORD =
      Pattern.compile(
          "(?i)(?:://(?:[^:/?#@]*:)?(?=[^/?#]*@)|[?&]\\w*password=)([^/?#]*(?=@)|[^&#]*)");

  private EchoedPasswords() {}

  /**
   * Redis sees a password only at login. In any other error, a word such as {@code admin} is the
   * name of a user or a rule, even if it is also the password.
   */
  static String hide(String error, String uri, boolean refusedLogin) {
    String hidden = error;
    for (MatchResult found : PASSWORD.matcher(uri).results().toList()) {
      for (String password : EchoedSecrets.spellings(found.group(1))) {
        if (refusedLogin || !EchoedSecrets.couldBeName(password)) {
          hidden = EchoedSecrets.hide(hidden, password);
        }
      }
    }
    return hidden;
  }
}
