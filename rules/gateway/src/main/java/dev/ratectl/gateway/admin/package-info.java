/**
 * The infrastructure of the admin port: its server, its token, and the format of its responses and
 * errors. The routes are in the {@code api} and {@code dashboard} packages.
 */
@NullMarked
package dev.ratectl.gateway.admin;

import org.jspecify.annotations.NullMarked;
