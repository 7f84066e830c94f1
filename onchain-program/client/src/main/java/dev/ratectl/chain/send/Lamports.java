package dev.ratectl.chain.send;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.PrintableText;
import java.math.BigDecimal;
import org.jetbrains.annotations.ApiStatus;

/**
 * Amounts of SOL, converted exactly.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class Lamports {
  private static final int DECIMALS = 9;

  private Lamports() {}

  /** Reads an amount of SOL such as {@code 1.5}. */
  public static long parseSol(String text) {
    if (!text.matches("\\d{1,9}(\\.\\d{0,9})?|\\.\\d{1,9}")) {
      throw ChainException.badInput(
          '"'
              + PrintableText.of(text, 40)
              + "\" is not an amount of SOL. Write it like 2 or 0.5, with up to nine decimals.");
    }
    return new BigDecimal(text).movePointRight(DECIMALS).longValueExact();
  }

  /** Such as {@code 0.000005 SOL}. */
  public static String asSol(long lamports) {
    return BigDecimal.valueOf(lamports, DECIMALS).stripTrailingZeros().toPlainString() + " SOL";
  }
}
