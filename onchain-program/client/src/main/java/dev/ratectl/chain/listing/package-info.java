/** Lists a rate-limiter's clients. It is the only part that needs getProgramAccounts. */
@NullMarked
package dev.ratectl.chain.listing;

import org.jspecify.annotations.NullMarked;
