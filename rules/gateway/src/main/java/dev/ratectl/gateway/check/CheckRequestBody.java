package dev.ratectl.gateway.check;

import dev.ratectl.gateway.http.ClientErrorException;
import dev.ratectl.gateway.http.JsonBodyParser;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestPath;
import dev.ratectl.rules.model.RequestValues;
import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.rules.text.TypoSuggestions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The body of {@code POST /v1/check}. */
record CheckRequestBody(Request request, long cost) {
  private static final List<String> KEYS =
      List.of("ip", "user", "plan", "method", "host", "path", "headers", "cost");

  static CheckRequestBody parse(byte[] bytes) {
    ObjectNode body = JsonBodyParser.parse(bytes);
    for (String key : body.propertyNames()) {
      // Ignoring a typo such as "usr" would silently count a user as anonymous.
      if (!KEYS.contains(key)) {
        String hint = TypoSuggestions.didYouMean(key, KEYS);
        throw ClientErrorException.badRequest(
            "The body has the unknown key "
                + QuotedText.of(key)
                + "."
                + (hint.isEmpty() ? " Use " + String.join(", ", KEYS) + "." : hint));
      }
    }
    JsonNode user = body.path("user");
    Request request =
        new Request(
            parseAddress(optionalString(body, "ip")),
            user.isIntegralNumber() ? user.asString() : optionalString(body, "user"),
            optionalString(body, "plan"),
            Objects.requireNonNullElse(optionalString(body, "method"), "GET"),
            RequestPath.of(Objects.requireNonNullElse(optionalString(body, "path"), "/")),
            optionalString(body, "host"),
            headers(body.path("headers")),
            RequestValues.NONE,
            false);
    return new CheckRequestBody(request, cost(body.path("cost")));
  }

  private static ClientAddress parseAddress(@Nullable String text) {
    ClientAddress address = text == null ? null : ClientAddress.tryParse(text);
    if (address == null) {
      throw ClientErrorException.badRequest(
          "\"ip\" is "
              + (text == null ? "missing" : QuotedText.of(text))
              + ". Give the client's address, such as 203.0.113.7 or 2001:db8::7.");
    }
    return address;
  }

  /** An error quotes nothing from the object, because any part of it may be an API key. */
  private static RequestValues headers(JsonNode headers) {
    if (isAbsent(headers)) {
      return RequestValues.NONE;
    }
    if (!headers.isObject()) {
      throw ClientErrorException.badRequest(
          "\"headers\" must be an object, such as {\"X-Api-Key\": \"abc\"}.");
    }
    Map<String, List<String>> lines = new HashMap<>();
    for (Map.Entry<String, JsonNode> header : headers.properties()) {
      String name = header.getKey().toLowerCase(Locale.ROOT);
      JsonNode value = header.getValue();
      for (JsonNode line : value.isArray() ? value.values() : List.of(value)) {
        if (line.isString() || line.isIntegralNumber()) {
          lines.computeIfAbsent(name, unused -> new ArrayList<>(1)).add(line.asString());
        } else if (!line.isNull()) {
          throw ClientErrorException.badRequest(
              "Each value in \"headers\" must be a string, or a list of strings.");
        }
      }
    }
    return name -> lines.getOrDefault(name, List.of());
  }

  private static long cost(JsonNode cost) {
    if (isAbsent(cost)) {
      return 1;
    }
    if (!cost.isNumber() || !cost.canConvertToLong() || cost.longValue() < 1) {
      throw ClientErrorException.badRequest("\"cost\" must be a whole number, 1 or more.");
    }
    return cost.longValue();
  }

  private static @Nullable String optionalString(ObjectNode body, String key) {
    JsonNode value = body.path(key);
    if (isAbsent(value)) {
      return null;
    }
    if (!value.isString()) {
      throw ClientErrorException.badRequest("\"" + key + "\" must be a string.");
    }
    return value.stringValue();
  }

  private static boolean isAbsent(JsonNode value) {
    return value.isMissingNode() || value.isNull();
  }
}
