/** The `compare` command. It measures both planes, models a log under both, and reports. */
@NullMarked
package dev.ratectl.shell.compare;

import org.jspecify.annotations.NullMarked;
