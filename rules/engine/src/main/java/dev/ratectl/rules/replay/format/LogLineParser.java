package dev.ratectl.rules.replay.format;

import dev.ratectl.rules.replay.json.JsonField;
import dev.ratectl.rules.replay.json.JsonLineReader;
import dev.ratectl.rules.replay.wrapper.LineUnwrapper;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Turns the lines of one file into requests. Each line is recognised by itself, so a file may mix
 * formats, and how a line is read never depends on which format came before it. That costs little,
 * because a format rules out a foreign line by a few characters, and JSON is parsed only once.
 */
public final class LogLineParser {
  private static final int MAX_FORMATS_NAMED = 10;

  private final LineUnwrapper unwrapper;
  private final W3cFormat w3c;
  private final LogFormat[] custom;
  private final LogFormat[] jsonFormats;
  private final LogFormat[] textFormats;
  private final JsonLineReader json = new JsonLineReader();
  private final Set<String> found = new LinkedHashSet<>();

  /** The last line's format and then its wrappers, so that its name need not be built again. */
  private final List<String> lastFound = new ArrayList<>();

  private @Nullable LineFields closest;
  private boolean skipped;

  /**
   * Creates the parser for one file.
   *
   * @param customFormat is tried before the built-in formats
   * @param headers the lower-case names of the headers to keep
   */
  public LogLineParser(@Nullable CustomLogFormat customFormat, Set<String> headers) {
    JsonField root = json.root();
    unwrapper = new LineUnwrapper(json);
    w3c = new W3cFormat(headers);
    custom =
        customFormat == null
            ? new LogFormat[0]
            : new LogFormat[] {customFormat.open(json, headers)};
    CaddyJsonFormat caddy = new CaddyJsonFormat(root, headers);
    if (customFormat == null) {
      json.stopAfter(caddy.sufficientFields());
    }
    jsonFormats =
        new LogFormat[] {
          new NginxJsonFormat(root, headers),
          caddy,
          new TraefikJsonFormat(root, headers),
          new EnvoyJsonFormat(root, headers),
          new CloudflareFormat(root, headers),
          new GoogleCloudFormat(root, headers)
        };
    textFormats =
        new LogFormat[] {
          new EnvoyTextFormat(headers),
          new AwsAlbFormat(headers),
          new HaproxyFormat(),
          new TraefikCommonFormat(),
          new CombinedFormat(headers),
          w3c
        };
  }

  /**
   * Returns the request that this line holds or completes, or null.
   *
   * @param text with any spaces at its end, which matter in a partial line
   */
  public @Nullable LogLine parse(String text) {
    skipped = false;
    closest = null;
    if (!unwrapper.accept(text)) {
      return null;
    }
    String innermost = unwrapper.layer(unwrapper.depth());
    if (w3c.acceptDirective(innermost)) {
      return null;
    }
    // What looked like a wrapper may be a format's own first field, so outer layers get a turn.
    LogLine line = null;
    for (int depth = unwrapper.depth(); line == null && depth >= 0; depth--) {
      line = read(custom, depth);
    }
    for (int depth = unwrapper.depth(); line == null && depth >= 0; depth--) {
      line = read(json.read(unwrapper.layer(depth)) ? jsonFormats : textFormats, depth);
    }
    skipped = line == null && !innermost.isEmpty();
    return line;
  }

  /**
   * Returns whether the last line was unusable. A blank line, a W3C directive and a piece of a
   * partial line give no request either, but nothing is lost with them.
   */
  public boolean skipped() {
    return skipped;
  }

  /** Returns what the last line lacks, such as "a time", in the format that came closest. */
  public String missing() {
    List<String> parts = closest == null ? List.of() : closest.missing();
    return parts.isEmpty() || parts.size() > 2 ? LineFields.ALL_PARTS : String.join(" and ", parts);
  }

  /** Returns whether any format found an address, a time or a request in the last line. */
  public boolean recognisedAnyPart() {
    return !missing().equals(LineFields.ALL_PARTS);
  }

  /** Returns how many partial lines have not ended. At the end of the file, those are lost. */
  public int unfinishedLines() {
    return unwrapper.unfinishedLines();
  }

  /** Returns the formats found so far, such as "Caddy JSON in Docker json-file". */
  public List<String> formats() {
    return List.copyOf(found);
  }

  private @Nullable LogLine read(LogFormat[] formats, int depth) {
    for (LogFormat format : formats) {
      LineFields fields = format.read(unwrapper.layer(depth));
      if (fields == null) {
        continue;
      }
      LogLine line = fields.toLine();
      if (line != null) {
        recordFormat(fields.format(), depth);
        return line;
      }
      if (closest == null || fields.missing().size() < closest.missing().size()) {
        closest = fields;
      }
    }
    return null;
  }

  private void recordFormat(String format, int depth) {
    boolean same = lastFound.size() == depth + 1 && lastFound.get(0).equals(format);
    for (int i = 0; same && i < depth; i++) {
      same = lastFound.get(depth - i).equals(unwrapper.name(i));
    }
    if (same || found.size() == MAX_FORMATS_NAMED) {
      return;
    }
    lastFound.clear();
    lastFound.add(format);
    for (int i = depth - 1; i >= 0; i--) {
      lastFound.add(unwrapper.name(i));
    }
    found.add(String.join(" in ", lastFound));
  }
}
