package dev.ratectl.rules.replay.format;

import dev.ratectl.rules.replay.json.JsonField;
import dev.ratectl.rules.replay.json.JsonLineReader;
import dev.ratectl.rules.text.QuotedText;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** A {@code --log-format} that says which JSON field holds each part of a request. */
final class JsonFieldNames extends CustomLogFormat {
  static final String EXAMPLE = "ip=client.ip,time=ts,method=verb,path=url";

  private static final String HEADER = "header:";
  private static final List<String> PARTS =
      List.of("ip", "time", "request", "method", "path", "host", "user", "forwarded");

  private final Map<String, String> paths = new LinkedHashMap<>();

  JsonFieldNames(String text) {
    for (String pair : text.split(",", -1)) {
      int equals = pair.indexOf('=');
      String path = pair.substring(equals + 1).strip();
      if (equals < 0 || path.isEmpty()) {
        throw invalid(
            "has %s where PART=FIELD belongs. Write it as %s."
                .formatted(QuotedText.of(pair.strip()), EXAMPLE));
      }
      String part = pair.substring(0, equals).strip().toLowerCase(Locale.ROOT);
      if (!PARTS.contains(part) && (!part.startsWith(HEADER) || part.equals(HEADER))) {
        throw invalid(
            "names the unknown part %s. The parts are %s and header:NAME."
                .formatted(QuotedText.of(part), String.join(", ", PARTS)));
      }
      if (paths.put(part, path) != null) {
        throw invalid("names " + QuotedText.of(part) + " twice. Give each part one field.");
      }
    }
    require("ip", "ip=FIELD");
    require("time", "time=FIELD");
    if (!paths.containsKey("request")) {
      require("method", "method=FIELD and path=FIELD, or request=FIELD");
      require("path", "path=FIELD");
    }
  }

  @Override
  LogFormat open(JsonLineReader json, Set<String> headerNames) {
    Map<String, JsonField> fields = new HashMap<>();
    paths.forEach((part, path) -> fields.put(part, json.root().descendant(path)));
    JsonHeaders headers = new JsonHeaders(headerNames, name -> fields.get(HEADER + name));
    LogTimeParser times = new LogTimeParser();
    return line -> json.read(line) ? read(fields, headers.newLine(NAME), times) : null;
  }

  private LineFields read(Map<String, JsonField> fields, LineFields line, LogTimeParser times) {
    line.lastOfForwarded(text(fields, "ip"))
        .time(times.parse(text(fields, "time")))
        .user(text(fields, "user"))
        .host(text(fields, "host"));
    if (fields.containsKey("forwarded")) {
      line.forwardedFor(text(fields, "forwarded"));
    }
    boolean whole = fields.containsKey("request");
    for (String part :
        whole ? List.of("ip", "time", "request") : List.of("ip", "time", "method", "path")) {
      if (text(fields, part).isEmpty()) {
        return line.lacking("the field " + QuotedText.of(paths.getOrDefault(part, part)));
      }
    }
    return whole
        ? line.request(text(fields, "request"))
        : line.request(text(fields, "method"), text(fields, "path"));
  }

  private static String text(Map<String, JsonField> fields, String part) {
    JsonField field = fields.get(part);
    return field == null ? "" : field.list();
  }

  private void require(String part, String addition) {
    if (!paths.containsKey(part)) {
      throw invalid("names no field for " + part + ". Add " + addition + ".");
    }
  }
}
