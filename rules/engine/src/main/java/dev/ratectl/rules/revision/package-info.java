/**
 * The history of a rule set. MongoDB holds every revision and is the source of truth. Redis holds
 * the one that enforcers use. A change is planned, then committed by one insert, and then published
 * by one script.
 */
@NullMarked
package dev.ratectl.rules.revision;

import org.jspecify.annotations.NullMarked;
