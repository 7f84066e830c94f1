/**
 * The entry point to everything in the engine that uses the stores. Open a {@code Web2Plane} from
 * {@code PlaneSettings}, and reach everything else through it. It needs no Spring context.
 */
@NullMarked
package dev.ratectl.rules.plane;

import org.jspecify.annotations.NullMarked;
