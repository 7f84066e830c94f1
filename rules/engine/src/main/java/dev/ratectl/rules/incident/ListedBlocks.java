package dev.ratectl.rules.incident;

import dev.ratectl.rules.model.RequestValues;
import java.time.Instant;
import java.util.List;
import org.jetbrains.annotations.ApiStatus;

/**
 * The blocks that come from block lists.
 *
 * @hidden
 */
@ApiStatus.Internal
public interface ListedBlocks {
  boolean isEmpty();

  /**
   * Returns the entries in effect that stop this user or header, or every address of this network.
   */
  List<Incident> covering(Subject subject, Instant now);

  boolean hasHeaders();

  /** Returns the entries in effect that stop a request with these headers. */
  List<Incident> onHeaders(RequestValues headers, Instant now);
}
