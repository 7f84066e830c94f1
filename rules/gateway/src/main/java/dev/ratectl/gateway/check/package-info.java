/**
 * The check port: one JSON route, and three routes for the authorisation protocols of proxies. It
 * is the hot path, and runs on Tomcat's connector without a servlet container.
 */
@NullMarked
package dev.ratectl.gateway.check;

import org.jspecify.annotations.NullMarked;
