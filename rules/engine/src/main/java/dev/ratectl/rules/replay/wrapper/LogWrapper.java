package dev.ratectl.rules.replay.wrapper;

import org.jspecify.annotations.Nullable;

/** Something that a container runtime or a system logger puts around each line. */
interface LogWrapper {
  /** Returns the name for the report, which follows "in". */
  String name();

  /** Returns null if the line does not have this wrapper. */
  @Nullable Payload unwrap(String line);

  /**
   * What a wrapper holds.
   *
   * @param source the container or stream, which keeps interleaved partial lines apart
   * @param partial true if the text continues in the source's next line
   */
  record Payload(String text, String source, boolean partial) {
    static Payload whole(String text) {
      return new Payload(text, "", false);
    }
  }
}
