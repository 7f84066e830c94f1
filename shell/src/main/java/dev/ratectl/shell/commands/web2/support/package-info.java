/**
 * The code that all commands of the Web2 plane share: the connection, and the options that describe
 * a request.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.web2.support;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
