package dev.ratectl.gateway.admin;

import dev.ratectl.gateway.http.ClientErrorException;
import dev.ratectl.gateway.http.JsonBodyParser;
import dev.ratectl.rules.RulesException;
import java.io.IOException;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The HTTP status and message with which an exception is reported on the admin port. */
public record AdminError(int status, String message) {
  private static final Logger LOG = LoggerFactory.getLogger(AdminError.class);

  public static AdminError of(Throwable thrown) {
    if (thrown instanceof ClientErrorException clientError) {
      return new AdminError(clientError.status(), clientError.detail());
    }
    if (thrown instanceof RulesException failure) {
      return new AdminError(status(failure), capitalise(String.valueOf(failure.getMessage())));
    }
    if (thrown instanceof InvalidParameterException invalid) {
      // The exception's own message quotes the parameter, which may be the token.
      return invalid.getErrorCode() == 413
          ? of(ClientErrorException.tooLarge(JsonBodyParser.MAX_BYTES))
          : new AdminError(400, "The query or the form is not URL-encoded UTF-8.");
    }
    if (thrown instanceof IOException) {
      return of(ClientErrorException.incompleteBody());
    }
    LOG.error("An admin request failed.", thrown);
    return new AdminError(500, "An internal error occurred. See the gateway's log for the cause.");
  }

  /** The engine's messages start in lower case, because they are written to follow "error: ". */
  public static String capitalise(String text) {
    return text.isEmpty() ? text : Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }

  private static int status(RulesException failure) {
    return switch (failure.code()) {
      case "no_such_rule", "no_such_revision" -> 404;
      case "revision_conflict" -> 409;
      default ->
          switch (failure.kind()) {
            case BAD_INPUT -> 400;
            case FAILED -> 503;
            case UNKNOWN -> 504;
          };
    };
  }
}
