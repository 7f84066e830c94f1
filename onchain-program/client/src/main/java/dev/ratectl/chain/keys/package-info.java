/**
 * Addresses, signatures and keypairs, each checked where it enters, and the files that hold keys.
 * No message from this package repeats a secret.
 */
@NullMarked
package dev.ratectl.chain.keys;

import org.jspecify.annotations.NullMarked;
