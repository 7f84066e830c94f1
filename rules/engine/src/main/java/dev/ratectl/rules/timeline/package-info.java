/**
 * Who changed what, and when. The events name no type of either plane, so the chain's can be merged
 * with the Web2 plane's, and shown by code that does not know the chain.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.rules.timeline;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
