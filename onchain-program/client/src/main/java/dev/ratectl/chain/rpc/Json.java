package dev.ratectl.chain.rpc;

import dev.ratectl.chain.keys.Address;
import java.io.InputStream;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

/**
 * A JSON value in a node's response. A missing field or item reads as null. Asking for the wrong
 * type throws an IllegalArgumentException, which {@link Node} treats as a failure of the node.
 *
 * <p>Not for applications. Its public signatures stay only because 1.0.0 exposed them.
 */
@ApiStatus.Internal
public final class Json {
  private static final JsonFactory FACTORY = new JsonFactory();

  /** A value of three bytes can take sixty in memory, so a limit on bytes alone is not enough. */
  private static final int MAX_REPLY_VALUES = 500_000;

  private final @Nullable Object value;

  private Json(@Nullable Object value) {
    this.value = value;
  }

  public static Json parse(String text) {
    try (JsonParser parser = FACTORY.createParser(ObjectReadContext.empty(), text)) {
      parser.nextToken();
      return new Json(tree(parser, new int[] {Integer.MAX_VALUE}));
    } catch (JacksonException e) {
      throw new IllegalArgumentException("it is not JSON", e);
    }
  }

  /**
   * Writes maps, lists, numbers and booleans as those JSON types, and anything else as a string.
   */
  public static String write(@Nullable Object value) {
    var text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(ObjectWriteContext.empty(), text)) {
      write(value, out);
    }
    return text.toString();
  }

  private static void write(@Nullable Object value, JsonGenerator out) {
    if (value == null) {
      out.writeNull();
    } else if (value instanceof Json json) {
      write(json.value, out);
    } else if (value instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        write(entry.getValue(), out.writeName(entry.getKey().toString()));
      }
      out.writeEndObject();
    } else if (value instanceof Collection<?> list) {
      out.writeStartArray();
      for (Object item : list) {
        write(item, out);
      }
      out.writeEndArray();
    } else if (value instanceof Number || value instanceof Boolean) {
      out.writeRawValue(value.toString());
    } else {
      out.writeString(value.toString());
    }
  }

  static JsonParser parser(InputStream in) {
    return FACTORY.createParser(ObjectReadContext.empty(), in);
  }

  /** Reads the value at the parser's current token in a node's reply. */
  static Json read(JsonParser parser) {
    return new Json(tree(parser, new int[] {MAX_REPLY_VALUES}));
  }

  private static @Nullable Object tree(JsonParser parser, int[] valuesLeft) {
    if (valuesLeft[0]-- == 0) {
      throw new RpcNodeException(
          RpcNodeException.Kind.OVERSIZED_REPLY,
          String.format(
              Locale.ROOT,
              "answered with more than %,d JSON values, which is the limit for a reply",
              MAX_REPLY_VALUES));
    }
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_OBJECT) {
      var fields = new LinkedHashMap<String, @Nullable Object>();
      for (String name = parser.nextName(); name != null; name = parser.nextName()) {
        parser.nextToken();
        fields.put(name, tree(parser, valuesLeft));
      }
      return fields;
    }
    if (token == JsonToken.START_ARRAY) {
      var items = new ArrayList<@Nullable Object>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(tree(parser, valuesLeft));
      }
      return items;
    }
    if (token == null || token == JsonToken.VALUE_NULL) {
      return null;
    }
    if (token.isNumeric()) {
      return parser.getNumberValue();
    }
    return token.isBoolean() ? (Object) parser.getBooleanValue() : parser.getString();
  }

  public Json get(String field) {
    return new Json(value instanceof Map<?, ?> map ? map.get(field) : null);
  }

  public Json get(int index) {
    return new Json(value instanceof List<?> list && index < list.size() ? list.get(index) : null);
  }

  public boolean isNull() {
    return value == null;
  }

  public boolean isText() {
    return value instanceof String;
  }

  boolean isNumber() {
    return value instanceof Number;
  }

  public String text() {
    return as(String.class, "text");
  }

  public long number() {
    return as(Number.class, "a number").longValue();
  }

  public boolean bool() {
    return as(Boolean.class, "true or false");
  }

  /** The bytes of a {@code ["…", "base64"]} pair. */
  public byte[] base64() {
    return Base64.getDecoder().decode(get(0).text());
  }

  public Address address() {
    return Address.tryParse(text())
        .orElseThrow(() -> new IllegalArgumentException("an address was expected"));
  }

  /**
   * Reads a node's base64 form of an account, where null stands for one that does not exist.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public Optional<Account> account(Address address) {
    if (isNull()) {
      return Optional.empty();
    }
    return Optional.of(
        new Account(
            address,
            get("owner").address(),
            get("lamports").number(),
            get("executable").bool(),
            get("data").base64()));
  }

  public List<Json> items() {
    var items = new ArrayList<Json>();
    for (Object item : as(List.class, "a list")) {
      items.add(new Json(item));
    }
    return items;
  }

  /**
   * Returns the strings in a list. Null gives an empty list, as for the logs of a node that keeps
   * none.
   */
  public List<String> texts() {
    var texts = new ArrayList<String>();
    for (Json item : isNull() ? List.<Json>of() : items()) {
      texts.add(item.text());
    }
    return texts;
  }

  private <T> T as(Class<T> type, String expected) {
    if (!type.isInstance(value)) {
      throw new IllegalArgumentException(expected + " was expected");
    }
    return type.cast(value);
  }

  @Override
  public String toString() {
    return write(value);
  }
}
