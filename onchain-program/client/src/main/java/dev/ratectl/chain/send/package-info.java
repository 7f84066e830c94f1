/**
 * Sends the transactions of every change. The sender simulates, signs, and resends the same bytes
 * until they are confirmed or expired. It signs again only after a node has proved that they
 * expired without landing. So a failure means that nothing took effect, and any doubt is reported
 * as an unknown outcome.
 */
@NullMarked
package dev.ratectl.chain.send;

import org.jspecify.annotations.NullMarked;
