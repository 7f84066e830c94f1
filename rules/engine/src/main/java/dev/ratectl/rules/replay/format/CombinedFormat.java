package dev.ratectl.rules.replay.format;

import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.replay.json.EscapedText;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The common log format, {@code address ident user [time] "request" status bytes}, and the formats
 * that only add to it: combined, nginx's {@code main}, ingress-nginx and {@code vhost_combined}.
 * The user may contain spaces. All these servers escape a quote that a client sends.
 */
final class CombinedFormat implements LogFormat {
  private final LogTimeParser times = new LogTimeParser();
  private final boolean keepsReferrer;
  private final boolean keepsUserAgent;

  CombinedFormat(Set<String> headers) {
    keepsReferrer = headers.contains("referer");
    keepsUserAgent = headers.contains("user-agent");
  }

  @Override
  public @Nullable LineFields read(String line) {
    // Traefik does not escape backslashes, so its headers could pass for a forwarded field here.
    if (TraefikCommonFormat.isTraefik(line)) {
      return null;
    }
    String first = LogText.word(line, 0);
    ClientAddress address = ClientAddress.tryParse(first);
    int ident = first.length() + 1;
    boolean virtualHost = false;
    if (mayBeVirtualHost(first, address) && ident < line.length()) {
      ClientAddress second = ClientAddress.tryParse(LogText.word(line, ident));
      virtualHost = second != null;
      address = virtualHost ? second : address;
      ident = virtualHost ? LogText.afterWords(line, ident, 1) : ident;
    }
    int identEnd = line.indexOf(' ', ident);
    int timeEnd = line.indexOf("] \"", identEnd + 1);
    int userEnd = line.lastIndexOf(" [", timeEnd);
    if (identEnd < 0 || userEnd <= identEnd) {
      return null;
    }
    String user = line.substring(identEnd + 1, userEnd).strip();
    if (!line.startsWith("- ", ident) && hasOwnAddress(user)) {
      return new LineFields("combined").lacking(LineFields.UNAMBIGUOUS_ADDRESS);
    }
    int requestEnd = EscapedText.closingQuote(line, timeEnd + 3);
    int referrer = requestEnd < 0 ? -1 : line.indexOf('"', requestEnd + 1);
    int referrerEnd = referrer < 0 ? -1 : EscapedText.closingQuote(line, referrer + 1);
    int agentEnd = nextQuotedEnd(line, referrerEnd);
    int forwardedEnd = nextQuotedEnd(line, agentEnd);

    String name = virtualHost ? "Apache vhost_combined" : name(line, referrer, agentEnd);
    LineFields fields =
        new LineFields(name)
            .address(address)
            .host(virtualHost ? first : "")
            .user(hasMoreFields(user) ? "" : user)
            .time(times.parse(line.substring(userEnd + 2, timeEnd)));
    if (requestEnd >= 0) {
      fields.request(LogText.unescape(line.substring(timeEnd + 3, requestEnd)));
    }
    if (keepsReferrer && referrerEnd >= 0) {
      fields.header("referer", LogText.unescape(line.substring(referrer + 1, referrerEnd)));
    }
    if (keepsUserAgent && agentEnd >= 0) {
      fields.header("user-agent", LogText.unescape(line.substring(referrerEnd + 3, agentEnd)));
    }
    return forwardedEnd < 0
        ? fields
        : fields.forwardedFor(line.substring(agentEnd + 3, forwardedEnd));
  }

  /**
   * A word with a comma starts a forwarded list. An Apache with no ServerName may name itself by an
   * IPv6 address, which still looks like one with the port after it.
   */
  private static boolean mayBeVirtualHost(String word, @Nullable ClientAddress address) {
    return address == null ? word.indexOf(',') < 0 : word.endsWith(":80") || word.endsWith(":443");
  }

  /** A dash among several words shows that the layout has more fields here, which name no user. */
  private static boolean hasMoreFields(String user) {
    return user.indexOf(' ') >= 0 && (" " + user + " ").contains(" - ");
  }

  /** If the entry starts again here, what came before it is a prefix, such as a logger's host. */
  private static boolean hasOwnAddress(String user) {
    for (int dash = user.indexOf(" - "); dash >= 0; dash = user.indexOf(" - ", dash + 1)) {
      String word = user.substring(user.lastIndexOf(' ', dash - 1) + 1, dash);
      if (ClientAddress.tryParse(word) != null) {
        return true;
      }
    }
    return false;
  }

  /** Returns the end of a quoted field that directly follows the previous one, or -1. */
  private static int nextQuotedEnd(String line, int previousEnd) {
    return line.startsWith("\" \"", previousEnd)
        ? EscapedText.closingQuote(line, previousEnd + 3)
        : -1;
  }

  private static String name(String line, int referrer, int agentEnd) {
    if (referrer < 0) {
      return "common";
    }
    if (agentEnd < 0 || agentEnd == line.length() - 1) {
      return "combined";
    }
    if (line.startsWith("\" \"", agentEnd)) {
      return "nginx main";
    }
    // ingress-nginx goes on with the request's length, its duration and [the upstream's name].
    return line.startsWith("[", LogText.afterWords(line, agentEnd, 3))
        ? "ingress-nginx"
        : "combined";
  }
}
