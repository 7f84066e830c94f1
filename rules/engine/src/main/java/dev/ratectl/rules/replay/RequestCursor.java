package dev.ratectl.rules.replay;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A position among requests that are roughly in time order. Its time is the earliest of the next
 * few, so that one line with a wrong year neither holds up its file nor ends all reordering.
 */
final class RequestCursor implements Comparable<RequestCursor> {
  static final int LOOKAHEAD = 4;

  private final Supplier<@Nullable PackedRequest> requests;
  private final Deque<PackedRequest> ahead = new ArrayDeque<>(LOOKAHEAD);
  private boolean ended;
  private long millis;

  /**
   * Reads the first few requests.
   *
   * @param requests returns null at the end
   */
  RequestCursor(Supplier<@Nullable PackedRequest> requests) {
    this.requests = requests;
    fill();
  }

  boolean hasNext() {
    return !ahead.isEmpty();
  }

  PackedRequest next() {
    PackedRequest next = ahead.remove();
    fill();
    return next;
  }

  long millis() {
    return millis;
  }

  @Override
  public int compareTo(RequestCursor other) {
    return millis != other.millis
        ? Long.compare(millis, other.millis)
        : Integer.compare(ahead.element().fileRank(), other.ahead.element().fileRank());
  }

  private void fill() {
    while (!ended && ahead.size() < LOOKAHEAD) {
      PackedRequest request = requests.get();
      if (request == null) {
        ended = true;
      } else {
        ahead.add(request);
      }
    }
    millis = Long.MAX_VALUE;
    for (PackedRequest request : ahead) {
      millis = Math.min(millis, request.millis());
    }
  }
}
