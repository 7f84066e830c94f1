/**
 * The dashboard: pages rendered on the server from the templates in {@code src/main/jte}. Each
 * change is a plain form, and calls the operation that the shell would.
 */
@NullMarked
package dev.ratectl.gateway.dashboard;

import org.jspecify.annotations.NullMarked;
