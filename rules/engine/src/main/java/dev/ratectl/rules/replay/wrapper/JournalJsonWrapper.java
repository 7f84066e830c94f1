package dev.ratectl.rules.replay.wrapper;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.replay.json.JsonField;
import dev.ratectl.rules.replay.json.JsonLineReader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code journalctl -o json}, with the partial lines of Docker's journald driver. */
final class JournalJsonWrapper implements LogWrapper {
  private final JsonLineReader json;
  private final JsonField timestamp;
  private final JsonField message;
  private final JsonField container;
  private final JsonField priority;
  private final JsonField partial;

  JournalJsonWrapper(JsonLineReader json) {
    this.json = json;
    this.timestamp = json.root().child("__REALTIME_TIMESTAMP");
    this.message = json.root().child("MESSAGE");
    this.container = json.root().child("CONTAINER_ID");
    this.priority = json.root().child("PRIORITY");
    this.partial = json.root().child("CONTAINER_PARTIAL_MESSAGE");
  }

  @Override
  public String name() {
    return "journalctl JSON";
  }

  @Override
  public @Nullable Payload unwrap(String line) {
    if (!json.read(line) || !timestamp.isPresent() || !message.isPresent()) {
      return null;
    }
    String text = message.raw().isEmpty() ? decode(message.values()) : message.raw();
    // Docker gives standard output and standard error different priorities.
    String source = container.raw() + " " + priority.raw();
    return text == null ? null : new Payload(text, source, partial.raw().equals("true"));
  }

  /** A message with a control character, or with invalid UTF-8, is an array of its bytes. */
  private static @Nullable String decode(List<String> numbers) {
    byte[] bytes = new byte[numbers.size()];
    try {
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = (byte) Integer.parseInt(numbers.get(i));
      }
    } catch (NumberFormatException e) {
      return null;
    }
    return new String(bytes, UTF_8);
  }
}
