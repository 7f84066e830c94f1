/**
 * Access to MongoDB. Documents are only ever inserted. Each has a string {@code _id} that starts
 * with its namespace, so the built-in {@code _id} index serves every query.
 */
@NullMarked
package dev.ratectl.rules.mongo;

import org.jspecify.annotations.NullMarked;
