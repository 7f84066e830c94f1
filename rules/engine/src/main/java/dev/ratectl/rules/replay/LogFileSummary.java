package dev.ratectl.rules.replay;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one file of a log held.
 *
 * @param formats in order of appearance; empty if it held no request
 * @param checksum of its requests, to recognise a copy of the file
 * @param skippedLines how many lines lacked an address, a time or a request
 * @param firstSkipped the line numbers of the first few of them
 * @param firstSkippedReason a sentence that quotes the first of them, and says what it lacked
 * @param problem why the file could not be read to its end, in sentences that name it
 */
public record LogFileSummary(
    String name,
    List<String> formats,
    long requests,
    long checksum,
    long skippedLines,
    List<Long> firstSkipped,
    @Nullable String firstSkippedReason,
    Fields fields,
    ProxyFindings proxies,
    @Nullable String problem) {

  /**
   * The optional fields that at least one request had.
   *
   * @param headers in lower case, and only those that rules count by
   */
  public record Fields(boolean user, boolean host, Set<String> headers) {}
}
