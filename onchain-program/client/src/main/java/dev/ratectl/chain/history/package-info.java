/**
 * Past admin actions, read from the chain itself. Every admin instruction that ratectl builds
 * includes the admin-log address, so a node can list them separately from client requests.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.chain.history;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
