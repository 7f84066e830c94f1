package dev.ratectl.bench.figures;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one benchmark found.
 *
 * @param ratio ratectl's median over that of what it is compared with; null without a comparison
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
