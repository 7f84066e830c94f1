/**
 * The one sender of every change. It simulates, signs, sends the same bytes until they are
 * confirmed or dead, and signs again only when a node has proved them dead. So a failure means that
 * nothing landed, and any doubt is reported as an unknown outcome.
 */
@NullMarked
package dev.ratectl.chain.send;

import org.jspecify.annotations.NullMarked;
