package dev.ratectl.bench.figures;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of one benchmark.
 *
 * @param ratio ratectl's median divided by the median that it is compared with; null without a
 *     comparison
 */
public record Row(List<Figure> figures, @Nullable Double ratio, List<Target> targets) {
  /** A comparison, whose ratio is the value of the first target. */
  public static Row comparing(List<Figure> figures, Target... targets) {
    return new Row(figures, targets[0].value(), List.of(targets));
  }

  public static Row of(List<Figure> figures, Target... targets) {
    return new Row(figures, null, List.of(targets));
  }
}
