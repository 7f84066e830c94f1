/**
 * Measures both planes with real requests from throwaway callers and wallets. It changes no live
 * setting, and returns each wallet's unspent SOL.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.comparison.measure;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
