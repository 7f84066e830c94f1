/** The {@code serve} command, which runs the gateway until it is interrupted. */
@NullMarked
package dev.ratectl.shell.commands.web2.serve;

import org.jspecify.annotations.NullMarked;
