/**
 * Measures both planes with real requests from throwaway callers and wallets. It changes no live
 * setting, and returns each wallet's unspent SOL.
 */
@NullMarked
package dev.ratectl.shell.comparison.measure;

import org.jspecify.annotations.NullMarked;
