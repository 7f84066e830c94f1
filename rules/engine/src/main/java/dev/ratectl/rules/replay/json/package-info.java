/** Picks named fields out of JSON lines, for both formats and wrappers. */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.rules.replay.json;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
