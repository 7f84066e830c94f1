package dev.ratectl.gateway;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.slf4j.Logger;
import org.slf4j.event.EventRecordingLogger;
import org.slf4j.event.SubstituteLoggingEvent;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.SubstituteLogger;

/** Keeps the lines that are logged. */
public final class RecordingLogger {
  private final Queue<SubstituteLoggingEvent> events = new ConcurrentLinkedQueue<>();

  public Logger logger() {
    return new EventRecordingLogger(new SubstituteLogger("test", events, false), events);
  }

  public List<String> lines() {
    return events.stream()
        .map(
            event ->
                MessageFormatter.basicArrayFormat(event.getMessage(), event.getArgumentArray()))
        .toList();
  }
}
