package dev.ratectl.rules.timeline;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What could be read of one plane's past.
 *
 * @param pauses those that overlap the range, oldest first
 * @param failure the first error that left a gap, or null if every source answered
 */
public record PlaneHistory(
    Timeline timeline, List<PauseSpan> pauses, @Nullable RuntimeException failure) {}
