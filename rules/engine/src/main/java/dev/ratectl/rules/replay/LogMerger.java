package dev.ratectl.rules.replay;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.replay.source.LogSource;
import dev.ratectl.rules.replay.source.ScratchFile;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Interleaves the requests of several files by time, in bounded memory. A file is opened only when
 * the merge reaches its first request, so of a thousand rotated files few are open at once. If more
 * overlap than memory allows, the rest of the open ones is merged into a scratch file.
 */
final class LogMerger implements AutoCloseable {
  private record Waiting(LogSource source, long startMillis) {}

  private record OpenFile(LogFileReader reader, long heapBytes) {}

  private final BiFunction<LogSource, IntConsumer, LogFileReader> opener;
  private final IntConsumer progress;
  private final long maxHeapBytes;
  private final Deque<Waiting> waiting = new ArrayDeque<>();
  private final Queue<RequestCursor> cursors = new PriorityQueue<>();
  private final IdentityHashMap<RequestCursor, OpenFile> openFiles = new IdentityHashMap<>();
  private final Map<LogSource, LogFileSummary> summaries = new HashMap<>();
  private final ScratchFile scratch = new ScratchFile();
  private int filesOpened;
  private long millis;

  /**
   * Looks at the start of each file. A pipe cannot be read twice, so it is due at once.
   *
   * @param maxHeapBytes for all open files together
   * @param progress receives the size of each block that is read
   */
  LogMerger(
      List<LogSource> sources,
      BiFunction<LogSource, IntConsumer, LogFileReader> opener,
      long maxHeapBytes,
      IntConsumer progress) {
    this.opener = opener;
    this.progress = progress;
    this.maxHeapBytes = maxHeapBytes;
    List<Waiting> files = new ArrayList<>();
    for (LogSource source : sources) {
      if (sources.size() == 1 || !source.isRepeatable()) {
        files.add(new Waiting(source, Long.MIN_VALUE));
        continue;
      }
      try (LogFileReader reader = opener.apply(source, bytes -> {})) {
        RequestCursor start = new RequestCursor(() -> reader.next(0));
        if (start.hasNext()) {
          files.add(new Waiting(source, start.millis()));
        } else {
          summaries.put(source, reader.summary());
        }
      }
    }
    // The name makes the result independent of the order in which the files were given.
    files.sort(Comparator.comparingLong(Waiting::startMillis).thenComparing(f -> f.source.name()));
    waiting.addAll(files);
  }

  /** Returns the next request, or null at the end. Those of one file keep their order. */
  @Nullable PackedRequest next() {
    while (!waiting.isEmpty()
        && (cursors.isEmpty() || waiting.element().startMillis() <= cursors.element().millis())) {
      open(waiting.remove().source());
    }
    millis = cursors.isEmpty() ? Long.MAX_VALUE : cursors.element().millis();
    return take(cursors);
  }

  /** Returns the time that every file had reached at the last request. */
  long millis() {
    return millis;
  }

  /** Returns what a source held. It is known once {@link #next} has returned null. */
  LogFileSummary summaryOf(LogSource source) {
    return requireNonNull(summaries.get(source));
  }

  @Override
  public void close() {
    try (scratch) {
      openFiles.values().forEach(file -> file.reader().close());
    }
  }

  private void open(LogSource source) {
    long heapBytes = source.heapBytes();
    long inUse = openFiles.values().stream().mapToLong(OpenFile::heapBytes).sum();
    if (!openFiles.isEmpty() && inUse + heapBytes > maxHeapBytes) {
      spillOpenFiles();
    }
    LogFileReader reader = opener.apply(source, progress);
    int rank = filesOpened++;
    RequestCursor cursor;
    try {
      cursor = new RequestCursor(() -> reader.next(rank));
    } catch (RuntimeException e) {
      reader.close();
      throw e;
    }
    openFiles.put(cursor, new OpenFile(reader, heapBytes));
    requeue(cursor, cursors);
  }

  private void spillOpenFiles() {
    Queue<RequestCursor> spilled = new PriorityQueue<>(openFiles.keySet());
    cursors.removeIf(openFiles::containsKey);
    SpilledRequests requests = new SpilledRequests(() -> take(spilled), scratch);
    cursors.add(new RequestCursor(requests::next));
  }

  private @Nullable PackedRequest take(Queue<RequestCursor> queue) {
    RequestCursor earliest = queue.poll();
    if (earliest == null) {
      return null;
    }
    PackedRequest request = earliest.next();
    requeue(earliest, queue);
    return request;
  }

  private void requeue(RequestCursor cursor, Queue<RequestCursor> queue) {
    if (cursor.hasNext()) {
      queue.add(cursor);
      return;
    }
    OpenFile file = openFiles.remove(cursor);
    if (file != null) {
      file.reader().close();
      summaries.put(file.reader().source(), file.reader().summary());
    }
  }
}
