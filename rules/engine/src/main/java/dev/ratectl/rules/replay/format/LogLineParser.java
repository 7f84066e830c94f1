package dev.ratectl.rules.replay.format;

import dev.ratectl.rules.model.ClientAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** Parses lines in the common and combined log formats, and JSON lines with nginx's field names. */
public final class LogLineParser {
  /** How Apache and nginx log a byte that is not printable. */
  private static final Pattern BYTE_ESCAPE = Pattern.compile("\\\\x(\\p{XDigit}{2})");

  private final LogTimeParser times = new LogTimeParser();
  private final JsonFactory json =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();

  private boolean blank;

  public LogLineParser(@Nullable CustomLogFormat custom, Set<String> headers) {}

  public @Nullable LogLine parse(String text) {
    String line = text.strip();
    blank = line.isEmpty();
    return line.startsWith("{") ? fromJson(line) : fromCommon(line);
  }

  public boolean skipped() {
    return !blank;
  }

  public String missing() {
    return "an IP address, a time and a request";
  }

  public int unfinishedLines() {
    return 0;
  }

  public List<String> formats() {
    return List.of("combined");
  }

  /** The format is {@code address ident user [time] "request"}. The user may contain spaces. */
  private @Nullable LogLine fromCommon(String line) {
    int addressEnd = line.indexOf(' ');
    int identEnd = line.indexOf(' ', addressEnd + 1);
    int timeEnd = line.indexOf("] \"", identEnd + 1);
    int userEnd = line.lastIndexOf(" [", timeEnd);
    int requestEnd = closingQuote(line, timeEnd + 3);
    if (addressEnd < 0 || identEnd < 0 || userEnd <= identEnd || requestEnd < 0) {
      return null;
    }
    return toLogLine(
        line.substring(0, addressEnd),
        line.substring(identEnd + 1, userEnd).strip(),
        line.substring(userEnd + 2, timeEnd),
        line.substring(timeEnd + 3, requestEnd));
  }

  private static int closingQuote(String line, int from) {
    int at = from;
    while (at < line.length() && line.charAt(at) != '"') {
      at += line.charAt(at) == '\\' ? 2 : 1;
    }
    return at < line.length() ? at : -1;
  }

  private @Nullable LogLine fromJson(String line) {
    Map<String, String> fields = new HashMap<>();
    try (JsonParser parser = json.createParser(ObjectReadContext.empty(), line)) {
      parser.nextToken();
      for (String name = parser.nextName(); name != null; name = parser.nextName()) {
        JsonToken value = parser.nextToken();
        if (value.isScalarValue() && value != JsonToken.VALUE_NULL) {
          fields.put(name.strip().toLowerCase(Locale.ROOT), parser.getString().strip());
        }
        parser.skipChildren();
      }
    } catch (JacksonException e) {
      return null;
    }
    String request = firstPresent(fields, "request");
    if (request.indexOf(' ') < 0) {
      String target = firstPresent(fields, "request_uri", "uri", "path", "request");
      request = firstPresent(fields, "request_method", "method") + " " + target;
    }
    return toLogLine(
        firstPresent(fields, "remote_addr", "remote_ip", "client_ip", "ip"),
        firstPresent(fields, "remote_user", "user"),
        firstPresent(
            fields, "msec", "time_iso8601", "time_local", "time", "timestamp", "@timestamp"),
        request);
  }

  private static String firstPresent(Map<String, String> fields, String... names) {
    for (String name : names) {
      String value = fields.get(name);
      if (value != null && !value.isEmpty() && !value.equals("-")) {
        return value;
      }
    }
    return "";
  }

  private @Nullable LogLine toLogLine(String host, String user, String time, String request) {
    ClientAddress address = ClientAddress.tryParse(host);
    int methodEnd = methodEnd(request);
    if (address == null || methodEnd == 0 || !request.startsWith(" ", methodEnd)) {
      return null;
    }
    long millis = times.parse(time);
    String target = target(request, methodEnd + 1);
    if (millis == LogTimeParser.NONE || target.isEmpty()) {
      return null;
    }
    // Apache writes "" for a client that sent an empty name.
    String known = user.equals("-") || user.equals("\"\"") ? "" : user;
    return new LogLine(
        millis, address, known, request.substring(0, methodEnd), target, "", "", false, Map.of());
  }

  private static int methodEnd(String request) {
    int at = 0;
    while (at < request.length()
        && (Character.isLetter(request.charAt(at)) || (at > 0 && request.charAt(at) == '-'))) {
      at++;
    }
    return at;
  }

  /** Removes the query this early so that it takes no space in the reorder buffer. */
  private static String target(String request, int start) {
    int protocol = request.lastIndexOf(" HTTP/");
    int end = protocol >= start ? protocol : request.length();
    int query = request.indexOf('?', start);
    String target = request.substring(start, query > start ? Math.min(query, end) : end).strip();
    return target.indexOf('\\') < 0
        ? target
        : BYTE_ESCAPE.matcher(target).replaceAll("%$1").replace("\\\"", "\"");
  }
}
