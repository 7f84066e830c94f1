package dev.ratectl.shell.compare.report;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Where and when a comparison was made. No address here holds a secret.
 *
 * @param cluster a public cluster's name, or null
 * @param local whether the node is one on this machine, with no other validator to agree with
 * @param redis null when nothing was measured
 */
public record Setup(
    Instant time,
    String node,
    @Nullable String cluster,
    boolean local,
    String programId,
    String commitment,
    @Nullable String redis) {}
