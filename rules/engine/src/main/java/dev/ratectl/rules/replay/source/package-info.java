/** Where a log's lines come from: files, patterns and pipes, plain or compressed. */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.rules.replay.source;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
