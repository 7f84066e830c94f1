/**
 * The way into the engine's stateful half: open a {@code Web2Plane} from {@code PlaneSettings}, and
 * reach everything else through it. It needs no Spring context.
 */
@NullMarked
package dev.ratectl.rules.plane;

import org.jspecify.annotations.NullMarked;
