/** Benchmarks of whole commands against the sandbox, each in a new process. */
@NullMarked
package dev.ratectl.bench.commands;

import org.jspecify.annotations.NullMarked;
