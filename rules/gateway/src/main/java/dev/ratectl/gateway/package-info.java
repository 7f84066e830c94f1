/**
 * The gateway behind {@code ratectl serve}. It decides for a proxy on one port, and serves the
 * admin API and the dashboard on another. This package joins the parts, and starts and stops them.
 * Its two public types and the settings that they take are the API; the packages below it are
 * public only to each other.
 */
@NullMarked
package dev.ratectl.gateway;

import org.jspecify.annotations.NullMarked;
