/**
 * A client for Solana's upgradeable loader: it reads a deployed program, uploads an image through a
 * buffer, and transfers the upgrade authority. It does not depend on the limiters.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.chain.loader;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
