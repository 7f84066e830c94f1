package dev.ratectl.rules.replay.source;

import dev.ratectl.rules.RulesException;
import java.io.InputStream;

/** A path that cannot be opened, such as a folder. It is reported with the other files' figures. */
final class UnreadableSource extends LogSource {
  private final RulesException fault;

  UnreadableSource(String name, RulesException fault) {
    super(name);
    this.fault = fault;
  }

  @Override
  public RulesException fault() {
    return fault;
  }

  @Override
  public long size() {
    return 0;
  }

  @Override
  public boolean isRepeatable() {
    return true;
  }

  @Override
  byte[] head() {
    return new byte[0];
  }

  @Override
  InputStream open() {
    throw fault;
  }
}
