package dev.ratectl.rules.replay.format;

import dev.ratectl.rules.replay.json.JsonLineReader;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** A {@code --log-format} that is an nginx {@code log_format}: which variable gives which part. */
final class NginxLogFormat extends CustomLogFormat {
  private final NginxTemplate template;
  private final boolean escaped;
  private final int address;
  private final int time;
  private final int request;
  private final int method;
  private final int target;
  private final boolean targetIsDecoded;
  private final int user;
  private final int host;
  private final int forwarded;

  NginxLogFormat(NginxDirective directive) {
    template = new NginxTemplate(directive);
    escaped = directive.escaped();
    forwarded = find("http_x_forwarded_for", "proxy_add_x_forwarded_for");
    address =
        find(
            "remote_addr",
            "proxy_protocol_addr",
            "realip_remote_addr",
            "http_cf_connecting_ip",
            "http_x_real_ip",
            "proxy_add_x_forwarded_for",
            "http_x_forwarded_for");
    time = find("msec", "time_iso8601", "time_local");
    request = find("request");
    method = find("request_method");
    target = find("request_uri", "uri", "document_uri");
    targetIsDecoded = find("request_uri") < 0;
    user = find("remote_user");
    host = find("host", "http_host", "server_name");
    require(address >= 0, "the client's address", "$remote_addr");
    require(time >= 0, "the time", "$time_local, $time_iso8601 or $msec");
    require(
        request >= 0 || (method >= 0 && target >= 0),
        "the request",
        "$request, or $request_method with $request_uri or $uri");
  }

  @Override
  LogFormat open(JsonLineReader json, Set<String> headerNames) {
    Map<String, Integer> headers = new HashMap<>();
    headerNames.forEach(name -> headers.put(name, find("http_" + name.replace('-', '_'))));
    LogTimeParser times = new LogTimeParser();
    return line -> read(template.match(line, address), headers, times);
  }

  private LineFields read(
      NginxTemplate.Match match, Map<String, Integer> headers, LogTimeParser times) {
    LineFields fields = new LineFields(NAME);
    String lacking = match.lacking();
    if (lacking != null) {
      return fields.lacking(lacking);
    }
    headers.forEach((name, index) -> fields.header(name, unescape(match.value(index))));
    fields
        .lastOfForwarded(match.value(address))
        .time(times.parse(match.value(time)))
        .user(match.value(user))
        .host(match.value(host));
    if (forwarded != address) {
      fields.forwardedFor(match.value(forwarded));
    }
    if (request >= 0) {
      return fields.request(unescape(match.value(request)));
    }
    String path = match.value(target);
    if (targetIsDecoded) {
      path = path.replace("%", "%25").replace("?", "%3F").replace("#", "%23");
    }
    return fields.request(match.value(method), unescape(path));
  }

  private String unescape(String value) {
    return escaped ? LogText.unescape(value) : value;
  }

  private int find(String... names) {
    int index = template.indexOf(names);
    template.requireSeparated(index);
    return index;
  }

  private static void require(boolean present, String part, String variables) {
    if (!present) {
      throw invalid("has no variable for " + part + ". It needs " + variables + ".");
    }
  }
}
