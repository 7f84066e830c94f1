package dev.ratectl.rules.replay.wrapper;

import dev.ratectl.rules.replay.json.JsonLineReader;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Removes the wrappers from the lines of one file, in any nesting, and joins partial lines. */
public final class LineUnwrapper {
  private static final int MAX_DEPTH = 5;

  private final LogWrapper[] wrappers;
  private final PartialLines partials = new PartialLines();
  private final String[] layers = new String[MAX_DEPTH + 1];
  private final String[] sources = new String[MAX_DEPTH];
  private final String[] names = new String[MAX_DEPTH];
  private int depth;

  public LineUnwrapper(JsonLineReader json) {
    // CRI and syslog lines can start with a timestamp, so the bare timestamp comes after them.
    wrappers =
        new LogWrapper[] {
          new DockerJsonWrapper(json),
          new JournalJsonWrapper(json),
          new CriWrapper(),
          new SyslogWrapper(),
          new TimestampWrapper(),
          new KubectlPrefixWrapper(),
          new ComposePrefixWrapper()
        };
  }

  /** Takes the next line, and returns false if it is a piece of a line that has not ended yet. */
  public boolean accept(String line) {
    String text = line;
    for (depth = 0; ; depth++) {
      layers[depth] = text.strip();
      // The spaces at the end belong to the payload, which may be half of a line.
      LogWrapper.Payload payload = depth < MAX_DEPTH ? unwrap(text.stripLeading()) : null;
      if (payload == null) {
        return true;
      }
      if (payload.partial()) {
        partials.add(stream(), payload.text());
        return false;
      }
      text = partials.isEmpty() ? payload.text() : partials.finish(stream(), payload.text());
    }
  }

  /** Returns how many wrappers the line seems to have. */
  public int depth() {
    return depth;
  }

  /** Returns the line without that many wrappers, and without surrounding spaces. */
  public String layer(int wrappersRemoved) {
    return layers[wrappersRemoved];
  }

  /** Returns the name of a wrapper, where the outermost is 0. */
  public String name(int index) {
    return names[index];
  }

  /** Returns how many partial lines have not ended. */
  public int unfinishedLines() {
    return partials.unfinished();
  }

  private LogWrapper.@Nullable Payload unwrap(String text) {
    for (LogWrapper wrapper : wrappers) {
      LogWrapper.Payload payload = wrapper.unwrap(text);
      if (payload != null) {
        names[depth] = wrapper.name();
        sources[depth] = payload.source();
        return payload;
      }
    }
    return null;
  }

  private String stream() {
    return String.join("\n", Arrays.asList(sources).subList(0, depth + 1));
  }
}
