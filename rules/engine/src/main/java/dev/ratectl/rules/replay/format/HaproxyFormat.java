package dev.ratectl.rules.replay.format;

import org.jspecify.annotations.Nullable;

/**
 * HAProxy's {@code option httplog}: {@code address:port [time] frontend ... {headers} "request"}. A
 * quote that a client sends is written as {@code #22}. Captured headers have no names in the log,
 * so they are not read.
 */
final class HaproxyFormat implements LogFormat {
  private final LogTimeParser times = new LogTimeParser();

  @Override
  public @Nullable LineFields read(String line) {
    int addressEnd = line.indexOf(' ');
    if (!line.startsWith(" [", addressEnd) || !LogText.isDigit(line, addressEnd + 2)) {
      return null;
    }
    int timeEnd = line.indexOf(']', addressEnd);
    // With no frontend after the time, this is another server, whose address has no port to cut.
    if (timeEnd < 0 || line.startsWith("] \"", timeEnd)) {
      return null;
    }
    LineFields fields =
        new LineFields("HAProxy")
            .address(LogText.addressBeforePort(line.substring(0, addressEnd)))
            .time(times.parse(line.substring(addressEnd + 2, timeEnd)));
    int start = line.indexOf('"', timeEnd) + 1;
    if (start == 0) {
      return fields;
    }
    // HAProxy cuts a line at 1,024 bytes, so a long request has no closing quote.
    int end = line.indexOf('"', start);
    return fields.request(
        LogText.percentEscapes(line.substring(start, end < 0 ? line.length() : end), "#"));
  }
}
