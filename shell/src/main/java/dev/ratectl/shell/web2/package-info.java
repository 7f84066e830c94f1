/**
 * What every command of the Web2 plane shares: its connection, and the options that name a request.
 */
@NullMarked
package dev.ratectl.shell.web2;

import org.jspecify.annotations.NullMarked;
