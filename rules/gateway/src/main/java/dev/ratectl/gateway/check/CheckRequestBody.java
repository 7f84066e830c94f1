package dev.ratectl.gateway.check;

import dev.ratectl.gateway.http.ClientErrorException;
import dev.ratectl.gateway.http.JsonBodyParser;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestPath;
import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.rules.text.TypoSuggestions;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The body of {@code POST /v1/check}. */
record CheckRequestBody(Request request, long cost) {
  private static final List<String> KEYS = List.of("ip", "user", "plan", "method", "path", "cost");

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
            RequestPath.of(Objects.requireNonNullElse(optionalString(body, "path"), "/")));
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
