/**
 * The dashboard: pages rendered on the server from the templates in {@code src/main/jte}. Each
 * change is a plain HTML form, and calls the same operation as the shell does.
 *
 * <p>To add a page, write a {@code ...Page} class and its template, add its route to {@link
 * DashboardRoutes}, and add its tab to {@code layout.jte}.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.gateway.dashboard;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
