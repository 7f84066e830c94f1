package dev.ratectl.chain.sync;

import org.jspecify.annotations.Nullable;

/**
 * A setting whose value on chain is not the desired one.
 *
 * @param field as a chain file spells it, such as {@code limits.window}
 * @param before the value on chain, or null if there is no GlobalConfig yet
 * @param manualStep what a person must do about it, or null if a sync changes it
 */
public record SettingDifference(
    String field, @Nullable String before, String after, @Nullable String manualStep) {}
