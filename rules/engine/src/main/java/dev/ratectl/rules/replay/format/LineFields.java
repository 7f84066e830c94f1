package dev.ratectl.rules.replay.format;

import dev.ratectl.rules.model.ClientAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a format has found in one line. For any text, a dash means the same as none. */
final class LineFields {
  static final String ALL_PARTS = "an IP address, a time and a request";

  /** For a format in which a client can write what looks like the server's own fields. */
  static final String UNAMBIGUOUS_ADDRESS = "an IP address that can be told from the client's text";

  private final String format;
  private long millis = LogTimeParser.NONE;
  private @Nullable ClientAddress address;
  private boolean clientResolved;
  private String user = "";
  private String method = "";
  private String target = "";
  private String host = "";
  private String urlHost = "";
  private String forwardedFor = "";
  private Map<String, List<String>> headers = Map.of();
  private @Nullable String lacking;

  LineFields(String format) {
    this.format = format;
  }

  /** Marks the line as unusable, for a reason that says more than the list of empty parts. */
  LineFields lacking(String what) {
    lacking = what;
    return this;
  }

  LineFields time(long millis) {
    this.millis = millis;
    return this;
  }

  LineFields address(@Nullable ClientAddress address) {
    this.address = address;
    return this;
  }

  /** Takes the address from the end of a forwarded list, where a client cannot put its own. */
  LineFields lastOfForwarded(String list) {
    int comma = list.lastIndexOf(',');
    forwardedFor = list.substring(0, Math.max(0, comma));
    return address(LogText.address(list.substring(comma + 1)));
  }

  /** Names the other end of the connection, which stands in if the server resolved no client. */
  LineFields peer(@Nullable ClientAddress peer) {
    clientResolved = address != null && peer != null && !address.equals(peer);
    return address == null ? address(peer) : this;
  }

  LineFields forwardedFor(String list) {
    forwardedFor = orEmpty(list);
    return this;
  }

  LineFields user(String name) {
    // Apache writes "" for a client that sent an empty name.
    user = name.equals("\"\"") ? "" : orEmpty(name);
    return this;
  }

  LineFields host(String name) {
    host = orEmpty(name);
    return this;
  }

  LineFields header(String name, String value) {
    return header(name, orEmpty(value).isEmpty() ? List.of() : List.of(value));
  }

  LineFields header(String name, List<String> values) {
    if (!values.isEmpty()) {
      headers = headers.isEmpty() ? new HashMap<>() : headers;
      headers.put(name, values);
    }
    return this;
  }

  /** Takes {@code METHOD target}, with a protocol, a dash or nothing after it. */
  LineFields request(String line) {
    int space = line.indexOf(' ');
    if (space < 0) {
      return this;
    }
    int protocol = line.endsWith(" -") ? line.length() - 2 : line.lastIndexOf(" HTTP/");
    int end = protocol > space ? protocol : line.length();
    return request(line.substring(0, space), line.substring(space + 1, end));
  }

  /** Removes the query this early so that it takes no space while lines are sorted. */
  LineFields request(String method, String url) {
    int query = url.indexOf('?');
    this.method = isMethod(method) ? method : "";
    this.target = (query > 0 ? url.substring(0, query) : url).strip();
    if (!target.startsWith("/")) {
      splitAbsoluteUrl();
    }
    return this;
  }

  String format() {
    return format;
  }

  /** Returns null if the line is unusable. */
  @Nullable LogLine toLine() {
    if (address == null || millis < 0 || !hasRequest() || lacking != null) {
      return null;
    }
    String name = urlHost.isEmpty() ? host : urlHost;
    return new LogLine(
        millis, address, user, method, target, name, forwardedFor, clientResolved, headers);
  }

  /** Returns the parts that an unusable line lacks. */
  List<String> missing() {
    if (lacking != null) {
      return List.of(lacking);
    }
    List<String> parts = new ArrayList<>();
    if (address == null) {
      parts.add("an IP address");
    }
    if (millis < 0) {
      parts.add("a time");
    }
    if (!hasRequest()) {
      parts.add("a request");
    }
    return parts;
  }

  private boolean hasRequest() {
    return !method.isEmpty() && !target.isEmpty();
  }

  /** Servers route by the host in an absolute URL, whatever the Host header says. */
  private void splitAbsoluteUrl() {
    int slash = target.indexOf('/');
    boolean scheme = target.lastIndexOf('?', slash) < 0 && target.lastIndexOf('#', slash) < 0;
    if (!scheme || !target.startsWith("://", slash - 1)) {
      return;
    }
    int end = slash + 2;
    while (end < target.length() && target.charAt(end) != '/' && target.charAt(end) != '#') {
      end++;
    }
    urlHost = target.substring(Math.max(slash + 2, target.lastIndexOf('@', end) + 1), end);
    target = end == target.length() ? "/" : target.substring(end);
  }

  private static boolean isMethod(String word) {
    for (int i = 0; i < word.length(); i++) {
      if (!Character.isLetter(word.charAt(i)) && (i == 0 || word.charAt(i) != '-')) {
        return false;
      }
    }
    return true;
  }

  private static String orEmpty(String text) {
    return text.equals("-") ? "" : text;
  }
}
