/**
 * The way to MongoDB. Its documents are only ever inserted, and each has a text {@code _id} that
 * starts with its namespace, so the one index that every collection has serves every query.
 */
@NullMarked
package dev.ratectl.rules.mongo;

import org.jspecify.annotations.NullMarked;
