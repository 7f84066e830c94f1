/**
 * Past admin actions, read from the chain itself. Each admin instruction that ratectl makes names
 * the admin-log address, so a node can list them apart from the requests of clients.
 */
@NullMarked
package dev.ratectl.chain.history;

import org.jspecify.annotations.NullMarked;
