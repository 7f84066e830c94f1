package dev.ratectl.rules.replay.wrapper;

import dev.ratectl.rules.replay.json.JsonField;
import dev.ratectl.rules.replay.json.JsonLineReader;
import org.jspecify.annotations.Nullable;

/** Docker's json-file driver. A piece of a long line lacks the final line feed. */
final class DockerJsonWrapper implements LogWrapper {
  /** The fourth is {@code attrs}. An object with more is a log shipper's own record. */
  private static final int MAX_FIELDS = 4;

  private final JsonLineReader json;
  private final JsonField log;
  private final JsonField stream;

  DockerJsonWrapper(JsonLineReader json) {
    this.json = json;
    this.log = json.root().child("log");
    this.stream = json.root().child("stream");
  }

  @Override
  public String name() {
    return "Docker json-file";
  }

  @Override
  public @Nullable Payload unwrap(String line) {
    if (!json.read(line) || !log.isPresent() || !stream.isPresent() || json.size() > MAX_FIELDS) {
      return null;
    }
    String text = log.raw();
    boolean ended = text.endsWith("\n");
    return new Payload(ended ? text.substring(0, text.length() - 1) : text, stream.raw(), !ended);
  }
}
