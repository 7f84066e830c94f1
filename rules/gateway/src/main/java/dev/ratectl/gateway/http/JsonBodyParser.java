package dev.ratectl.gateway.http;

import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Parses a request body that must be one JSON object, whatever its Content-Type header says. */
public final class JsonBodyParser {
  public static final int MAX_BYTES = 64 * 1024;

  /**
   * A body that is too large for any route is still read up to this size. Closing a connection with
   * unread bytes resets it, and the client may then miss the 413.
   */
  public static final long MAX_DISCARDED_BYTES = 2 * 1024 * 1024;

  private static final int MAX_DEPTH = 16;
  private static final JsonMapper JSON =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
                  .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private JsonBodyParser() {}

  public static ObjectNode parse(byte[] body) {
    if (body.length > MAX_BYTES) {
      throw ClientErrorException.tooLarge(MAX_BYTES);
    }
    try {
      if (JSON.readTree(body) instanceof ObjectNode object) {
        return object;
      }
      throw ClientErrorException.badRequest(
          "The body is not a JSON object. Send an object, such as {\"key\": 1}.");
    } catch (StreamConstraintsException e) {
      throw ClientErrorException.badRequest(
          "The body nests deeper than "
              + MAX_DEPTH
              + " levels, or contains a number that is too long.");
    } catch (JacksonException e) {
      throw ClientErrorException.badRequest(
          "The body is not valid JSON" + describeLocation(e) + ": " + describeCause(e) + ".");
    }
  }

  private static String describeLocation(JacksonException e) {
    TokenStreamLocation at = e.getLocation();
    return at == null || at.getColumnNr() < 1
        ? ""
        : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
  }

  /**
   * Drops the rest of Jackson's message, which names its own classes and settings and does not help
   * the client. A word without quotes is left out too, because it may be an API key.
   */
  private static String describeCause(JacksonException e) {
    String message = String.valueOf(e.getOriginalMessage());
    return message.startsWith("Unrecognized token")
        ? "a word is not in double quotes"
        : message.split(": | \\((?:start|for|not|bound)", 2)[0];
  }
}
