/** The commands of the Web2 plane, which counts in Redis and keeps its history in MongoDB. */
@NullMarked
package dev.ratectl.shell.commands.web2;

import org.jspecify.annotations.NullMarked;
