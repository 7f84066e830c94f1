/**
 * Solana's upgradeable loader: reading a deployed program, uploading an image through a buffer, and
 * handing on the upgrade authority. It knows nothing of the limiters.
 */
@NullMarked
package dev.ratectl.chain.loader;

import org.jspecify.annotations.NullMarked;
