/** Lists a rate-limiter's clients. It is the only part that needs getProgramAccounts. */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.chain.listing;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
