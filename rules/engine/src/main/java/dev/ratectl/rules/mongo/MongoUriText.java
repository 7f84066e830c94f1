package dev.ratectl.rules.mongo;

import dev.ratectl.rules.RulesException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The shape of a MongoDB connection string. Checking it loads no class of the driver. */
public final class MongoUriText {
  /** With an @ only after the ?, part of a password that was not encoded would pass for a host. */
  private static final Pattern FORM =
      Pattern.compile("(mongodb(?:\\+srv)?://)(?:[^/?]*@|(?!.*@))([^?@]+)(?:\\?.*)?");

  private MongoUriText() {}

  /** Returns the URI, if it has the shape of one. */
  public static String check(String uri) {
    var unused = shown(uri);
    return uri;
  }

  /** The URI without credentials or options. */
  static String shown(String uri) {
    Matcher parts = FORM.matcher(uri);
    if (!parts.matches()) {
      throw malformed();
    }
    return parts.group(1) + parts.group(2);
  }

  static RulesException malformed() {
    return RulesException.badInput(
        "The MongoDB URI is not valid. Write mongodb://HOST:PORT/DATABASE or"
            + " mongodb+srv://HOST/DATABASE, and percent-encode any password.");
  }
}
