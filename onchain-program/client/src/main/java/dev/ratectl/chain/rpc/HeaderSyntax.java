package dev.ratectl.chain.rpc;

import dev.ratectl.chain.ChainException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jetbrains.annotations.ApiStatus;

/**
 * The rules for a header that a user adds to requests. No message quotes a value or a malformed
 * name, since either may be a key.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class HeaderSyntax {
  private static final int MAX_VALUE_LENGTH = 8192;
  private static final Pattern NAME = Pattern.compile("[A-Za-z][\\w-]{0,99}");
  private static final Pattern VALUE = Pattern.compile("[ -~]*");

  /** Headers that frame or route a request, and those that Java would drop without a word. */
  private static final Pattern RESERVED =
      Pattern.compile(
          "(?i)(content|proxy|sec|access-control)-.*|accept-encoding|connection|expect|host"
              + "|keep-alive|origin|te|trailer|transfer-encoding|upgrade|via");

  private HeaderSyntax() {}

  public static void check(String name, String value) {
    if (!NAME.matcher(name).matches()) {
      throw ChainException.badInput(
          "A header's name must begin with a letter, and have only letters, digits, dashes and underscores.");
    }
    if (RESERVED.matcher(name).matches()) {
      throw ChainException.badInput(
          "The header " + name + " is reserved for HTTP itself, and cannot be set.");
    }
    if (value.isBlank()) {
      throw ChainException.badInput(
          "The header has no value. Put its name and value in one pair of quotes, and check that any variable in it is set.");
    }
    if (!VALUE.matcher(value).matches() || value.length() > MAX_VALUE_LENGTH) {
      throw ChainException.badInput(
          "The value of the header "
              + name
              + " must be one line of at most "
              + MAX_VALUE_LENGTH
              + " printable ASCII characters.");
    }
  }

  /** The value and its words, because a node may quote only the token of "Bearer TOKEN". */
  static List<String> secretsIn(String value) {
    var secrets = new ArrayList<>(List.of(value.split("[ ,;=\"]+")));
    secrets.removeIf("Bearer"::equalsIgnoreCase);
    secrets.add(value);
    return secrets;
  }
}
