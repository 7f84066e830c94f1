/**
 * The admin port itself: its server, its token, and the form of every reply and failure. The API
 * and the dashboard bring the routes.
 */
@NullMarked
package dev.ratectl.gateway.admin;

import org.jspecify.annotations.NullMarked;
