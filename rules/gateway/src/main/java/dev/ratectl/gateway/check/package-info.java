/**
 * The check port: one JSON route and three that speak the dialects of proxies. It is the hot path,
 * and runs on Tomcat's connector with no servlet container.
 */
@NullMarked
package dev.ratectl.gateway.check;

import org.jspecify.annotations.NullMarked;
