package dev.ratectl.rules.replay.format;

import dev.ratectl.rules.replay.json.EscapedText;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An AWS Application Load Balancer's log: {@code type time balancer address:port ... "request"
 * "agent" ...}. The request has an absolute URL, and is escaped as nginx does it.
 */
final class AwsAlbFormat implements LogFormat {
  /** From the end of the user agent, past the cipher and the matched rule among others. */
  private static final int WORDS_TO_CREATION_TIME = 8;

  private final LogTimeParser times = new LogTimeParser();
  private final boolean keepsUserAgent;

  AwsAlbFormat(Set<String> headers) {
    keepsUserAgent = headers.contains("user-agent");
  }

  @Override
  public @Nullable LineFields read(String line) {
    int time = line.indexOf(' ') + 1;
    if (!line.startsWith("T", time + "2026-03-09".length()) || !LogText.isDigit(line, time)) {
      return null;
    }
    int balancer = LogText.afterWords(line, time, 1);
    if (!line.startsWith("app/", balancer)) {
      return null;
    }
    int client = LogText.afterWords(line, balancer, 1);
    int request = line.indexOf('"', client) + 1;
    int requestEnd = request == 0 ? -1 : EscapedText.closingQuote(line, request);
    int agentEnd = requestEnd < 0 ? -1 : EscapedText.closingQuote(line, requestEnd + 3);
    // The second field is the time of the response, and only older logs lack that of the request.
    int created = agentEnd < 0 ? time : LogText.afterWords(line, agentEnd, WORDS_TO_CREATION_TIME);
    long millis = times.parse(LogText.word(line, created));
    LineFields fields =
        new LineFields("AWS Application Load Balancer")
            .address(LogText.addressBeforePort(LogText.word(line, client)))
            .time(millis == LogTimeParser.NONE ? times.parse(LogText.word(line, time)) : millis);
    if (keepsUserAgent && agentEnd >= 0) {
      fields.header("user-agent", LogText.unescape(line.substring(requestEnd + 3, agentEnd)));
    }
    return requestEnd < 0
        ? fields
        : fields.request(LogText.unescape(line.substring(request, requestEnd)));
  }
}
