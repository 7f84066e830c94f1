package dev.ratectl.rules.replay;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.replay.source.LogSource;
import dev.ratectl.rules.replay.source.ScratchFile;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** An access log in one or more files, each plain or compressed, and each in any known format. */
public final class AccessLog implements AutoCloseable {
  private static final long REORDER_BYTES = 48 << 20;

  /** Heap for the files that are open beside the most demanding one. */
  private static final long OVERLAP_BYTES = 16 << 20;

  private final List<LogSource> sources = new ArrayList<>();
  private final List<String> repeated = new ArrayList<>();
  private final LogOptions options;
  private final long reorderBytes;
  private final Set<String> headers = new HashSet<>();
  private final ScratchFile pipeCopies = new ScratchFile();
  private boolean rereadable;

  AccessLog(List<LogSource> given, LogOptions options, long reorderBytes) {
    this.options = options;
    this.reorderBytes = reorderBytes;
    Set<Object> seen = new HashSet<>();
    for (LogSource source : given) {
      if (seen.add(source.identity())) {
        sources.add(source);
      } else {
        repeated.add(source.name());
      }
    }
  }

  /** Fails at once if it is already known that none of the sources can be opened. */
  public static AccessLog of(List<LogSource> sources, LogOptions options) {
    RulesException firstFault = sources.get(0).fault();
    if (firstFault != null && sources.stream().allMatch(source -> source.fault() != null)) {
      throw firstFault;
    }
    return new AccessLog(sources, options, REORDER_BYTES);
  }

  /** Wraps a stream, which messages refer to as {@code name}. Reading the log closes the stream. */
  public static AccessLog of(InputStream in, String name) {
    return of(List.of(LogSource.of(in, name)), LogOptions.DEFAULT);
  }

  /** Checks the file, so that a wrong path fails before any other work is done. */
  public static AccessLog open(Path file) {
    return of(List.of(LogSource.of(file)), LogOptions.DEFAULT);
  }

  /** Gives requests the headers that these rules count by. Every other header is dropped. */
  public void keepHeadersFor(RuleSet rules) {
    for (Rule rule : rules.rules()) {
      if (rule.target() == Target.HEADER && rule.targetName() != null) {
        headers.add(rule.targetName().toLowerCase(Locale.ROOT));
      }
    }
  }

  /** Lets the log be read more than once. The first reading then copies every pipe to disk. */
  public void allowRereading() {
    rereadable = true;
  }

  /** Returns the distinct files and pipes, in the order in which they were given. */
  public List<LogSource> sources() {
    return List.copyOf(sources);
  }

  /** Returns the most heap that a reading takes. */
  public long heapBytes() {
    return reorderBytes + openFileBytes();
  }

  /**
   * Passes every request to the consumer, with times that never decrease. A file that cannot be
   * read to its end gives what it can, and becomes the summary's {@link LogSummary#problem}. It
   * throws a {@code BAD_INPUT} if no file gives a request, and a {@code FAILED} if interrupted.
   *
   * @param progress periodically receives the number of bytes read so far
   */
  public LogSummary read(Consumer<LogRequest> consumer, LongConsumer progress) {
    if (rereadable) {
      sources.forEach(source -> source.keepIn(pipeCopies));
    }
    Reading reading = new Reading(consumer, progress);
    List<LogFileSummary> files;
    try (LogMerger merger =
        new LogMerger(
            sources,
            (source, blocks) -> new LogFileReader(source, options, headers, blocks),
            openFileBytes(),
            reading::countBytes)) {
      for (PackedRequest next = merger.next(); next != null; next = merger.next()) {
        reading.buffer.add(next);
        reading.release(merger.millis());
      }
      files = sources.stream().map(merger::summaryOf).toList();
    }
    reading.release(Long.MAX_VALUE);
    if (reading.requests == 0) {
      throw RulesException.badInput(LogMessages.nothingRead(files, options.format() != null));
    }
    return new LogSummary(
        reading.requests,
        Instant.ofEpochMilli(reading.from),
        Instant.ofEpochMilli(reading.now),
        reading.late,
        files,
        List.copyOf(repeated),
        options.format() != null);
  }

  @Override
  public void close() {
    try (pipeCopies) {
      sources.forEach(LogSource::close);
    }
  }

  private long openFileBytes() {
    long largest = sources.stream().mapToLong(LogSource::heapBytes).max().orElse(0);
    return sources.size() == 1 ? largest : largest + OVERLAP_BYTES;
  }

  /** The state of one pass over the log. */
  private final class Reading {
    private final Consumer<LogRequest> consumer;
    private final LongConsumer progress;
    private final ReorderBuffer buffer = new ReorderBuffer(reorderBytes);
    private long bytes;
    private long requests;
    private long late;
    private long from;
    private long now;

    Reading(Consumer<LogRequest> consumer, LongConsumer progress) {
      this.consumer = consumer;
      this.progress = progress;
    }

    void countBytes(int count) {
      bytes += count;
      progress.accept(bytes);
    }

    void release(long reached) {
      for (LogRequest next = buffer.poll(reached); next != null; next = buffer.poll(reached)) {
        if (requests++ == 0) {
          from = next.millis();
          now = from;
        }
        if (next.millis() < now) {
          late++;
          consumer.accept(new LogRequest(now, next.request()));
        } else {
          now = next.millis();
          consumer.accept(next);
        }
      }
    }
  }
}
