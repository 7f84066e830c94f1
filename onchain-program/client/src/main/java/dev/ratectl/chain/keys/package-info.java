/**
 * Addresses, signatures, keypairs and key files. Each value is validated when it is created, and no
 * message from this package contains a secret.
 */
@NullMarked
package dev.ratectl.chain.keys;

import org.jspecify.annotations.NullMarked;
