package dev.ratectl.gateway.admin;

import dev.ratectl.gateway.http.ClientErrorException;
import dev.ratectl.rules.text.QuotedText;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.springframework.web.servlet.function.ServerRequest;

/** The query parameters and form fields of a request. */
public record RequestParameters(ServerRequest request) {
  private static final int MAX_REASON_LENGTH = 500;

  /** Returns the value exactly as it was sent, or an empty string if it is missing. */
  public String text(String name) {
    String value = request.servletRequest().getParameter(name);
    return value == null ? "" : value;
  }

  public String text(String name, String ifBlank) {
    return text(name).isBlank() ? ifBlank : text(name).strip();
  }

  /** Returns one of the choices, or {@code ifBlank} if none was sent. */
  public String choice(String name, List<String> choices, String ifBlank) {
    if (!text(name).isBlank() && !choices.contains(text(name).strip())) {
      throw ClientErrorException.badRequest(
          "\"" + name + "\" must be one of " + String.join(", ", choices) + ".");
    }
    return text(name, ifBlank);
  }

  public OptionalLong number(String name) {
    return text(name).isEmpty()
        ? OptionalLong.empty()
        : OptionalLong.of(parseNumber(name, text(name)));
  }

  public long requiredNumber(String name) {
    return parseNumber(name, text(name));
  }

  /** Reads a path variable as a number. */
  public long pathNumber(String name) {
    return parseNumber(name, request.pathVariable(name));
  }

  /** Returns the reason to record with a change, or null if none was given. */
  public @Nullable String reason() {
    String reason = text("reason").strip();
    if (reason.length() > MAX_REASON_LENGTH) {
      throw ClientErrorException.badRequest(
          "The reason is longer than " + MAX_REASON_LENGTH + " characters. Shorten it.");
    }
    return reason.isEmpty() ? null : reason;
  }

  private static long parseNumber(String name, String text) {
    if (!text.matches("[0-9]{1,18}")) {
      throw ClientErrorException.badRequest(
          "\"" + name + "\" must be a whole number, not " + QuotedText.of(text) + ".");
    }
    return Long.parseLong(text);
  }
}
