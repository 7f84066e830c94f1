/**
 * The gateway that {@code ratectl serve} runs. It answers rate-limit checks from proxies on one
 * port, and serves the admin API and the dashboard on another. This package connects the parts, and
 * starts and stops them. Other modules use its two public types and the settings that they take.
 * The other types in the subpackages are public only so that those packages can use each other.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.gateway;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
