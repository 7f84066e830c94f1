package dev.ratectl.rules.suggest;

import java.util.Arrays;

/** A double-ended queue of points, each a time and a count of requests, without boxing. */
final class CountHistory {
  private long[] points = new long[2];
  private int head;
  private int tail;

  int size() {
    return (tail - head) / 2;
  }

  long time(int index) {
    return points[head + 2 * index];
  }

  long count(int index) {
    return points[head + 2 * index + 1];
  }

  void addLast(long time, long count) {
    if (tail == points.length) {
      int size = size();
      points = Arrays.copyOfRange(points, head, tail + 2 * (size / 2 + 1));
      head = 0;
      tail = 2 * size;
    }
    points[tail++] = time;
    points[tail++] = count;
  }

  void removeFirst() {
    head += 2;
  }

  void removeLast() {
    tail -= 2;
  }

  long bytes() {
    return 40 + (long) Long.BYTES * points.length;
  }
}
