/**
 * The interactive prompt, on Spring Shell and JLine. Spring Shell's own parser and runner are
 * replaced, because they drop unknown options and lose exit codes.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.prompt;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
