/**
 * An enforcer's last rules and incidents on disk, from which it starts when its stores do not
 * answer. Nothing that is read here is ever written to a store.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.rules.saved;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
