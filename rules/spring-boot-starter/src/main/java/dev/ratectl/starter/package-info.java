/**
 * Rate limits a Spring Boot servlet or WebFlux application with the rules that ratectl publishes.
 * The starter opens its own connections and defines no Redis or MongoDB beans, so it does not
 * affect those of the application.
 */
@NullMarked
package dev.ratectl.starter;

import org.jspecify.annotations.NullMarked;
