package dev.ratectl.rules.diff;

import org.jspecify.annotations.Nullable;

/**
 * One field's old and new value. Either is null if the field is not set on that side.
 *
 * @param field a key of a rule file, such as {@code limit} or {@code fallback.window}
 */
public record FieldChange(String field, @Nullable String before, @Nullable String after) {}
