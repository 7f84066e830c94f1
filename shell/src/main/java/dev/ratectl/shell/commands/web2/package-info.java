/** The commands of the Web2 plane, which counts in Redis and keeps its history in MongoDB. */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.web2;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
