/**
 * The rate-limiter program as pure arithmetic, for asking what it would do to traffic that is never
 * sent. A test holds it equal to the real image.
 */
@NullMarked
package dev.ratectl.chain.model;

import org.jspecify.annotations.NullMarked;
