package dev.ratectl.rules.replay;

import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.replay.format.CustomLogFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a log that its lines cannot tell.
 *
 * @param format a layout to try before the built-in ones
 * @param trustedHops the proxies to look past in {@code X-Forwarded-For}
 */
public record LogOptions(@Nullable CustomLogFormat format, List<Cidr> trustedHops) {
  public static final LogOptions DEFAULT = new LogOptions(null, List.of());
}
