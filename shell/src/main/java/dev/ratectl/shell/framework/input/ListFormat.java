package dev.ratectl.shell.framework.input;

import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * What the entries of a {@link ListFile} look like.
 *
 * @param noun one entry, in messages
 * @param plural several entries, in messages
 * @param addressLike occurs in any text that may be meant as an entry, so such text is never
 *     skipped
 * @param wholeAddress matches a cell that has the shape of an entry, even with a typing error
 * @param header matches the title of a column of entries
 * @param columnName the title that selects a column where several have addresses
 * @param parser throws a library's exception for a cell that is not an entry
 * @param semicolonComments whether a line may be commented out with {@code ;} as well as {@code #}
 */
public record ListFormat<T>(
    String noun,
    String plural,
    Pattern addressLike,
    Pattern wholeAddress,
    Pattern header,
    String columnName,
    Function<String, T> parser,
    int maxEntries,
    boolean semicolonComments) {}
