/**
 * The infrastructure of the admin port: its server, its token, and the format of its responses and
 * errors. The routes are in the {@code api} and {@code dashboard} packages.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.gateway.admin;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
