/**
 * Named lists of blocked addresses, networks, users and header values. They are stored apart from
 * the incidents, which version 1.0.0 must go on reading, and a pause never waits for them.
 *
 * <p>A small catalogue names every list, and refers to its entries by their digest. A change stores
 * the entries first, and then commits a new catalogue by one insert into MongoDB, as a revision of
 * the rules does. As with incidents, the highest sequence wins, whichever store or enforcer has it.
 */
@ApiStatus.Internal
@NullMarked
package dev.ratectl.rules.blocklist;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
