/**
 * Real requests through both planes, from throwaway callers and wallets. It changes no live
 * setting, and gives back all that a wallet has left.
 */
@NullMarked
package dev.ratectl.shell.compare.measure;

import org.jspecify.annotations.NullMarked;
