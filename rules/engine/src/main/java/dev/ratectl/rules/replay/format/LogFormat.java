package dev.ratectl.rules.replay.format;

import org.jspecify.annotations.Nullable;

/** One layout of a request. An instance serves one file, and may keep state between its lines. */
interface LogFormat {
  /**
   * Returns null if the line does not have this layout. The fields may still be incomplete.
   *
   * @param line without wrappers or surrounding spaces
   */
  @Nullable LineFields read(String line);
}
