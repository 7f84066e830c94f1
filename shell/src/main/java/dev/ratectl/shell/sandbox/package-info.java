/**
 * Real servers on this machine, with the programs deployed, and the demo that tours them. Nothing
 * here reads the current profile or a target variable, so it cannot touch production.
 */
@NullMarked
package dev.ratectl.shell.sandbox;

import org.jspecify.annotations.NullMarked;
