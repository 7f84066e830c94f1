/**
 * Limits a Spring Boot servlet application with the rules that ratectl publishes. It keeps its own
 * connections, and defines no bean of Redis's or MongoDB's types, so the application's own stay as
 * they are.
 */
@NullMarked
package dev.ratectl.starter;

import org.jspecify.annotations.NullMarked;
