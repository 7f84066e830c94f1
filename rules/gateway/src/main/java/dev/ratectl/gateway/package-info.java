/**
 * The gateway behind {@code ratectl serve}. It decides for a proxy on one port, and serves the
 * admin API and the dashboard on another. This package joins the parts, and starts and stops them.
 */
@NullMarked
package dev.ratectl.gateway;

import org.jspecify.annotations.NullMarked;
