package dev.ratectl.chain.keys;

import dev.ratectl.chain.ChainException;
import java.util.ArrayList;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads {@code usb://ledger[/WALLET_ID][?key=ACCOUNT[/CHANGE]]}, as the Solana CLI does. */
final class LedgerUri {
  /** Every index is hardened, with or without its apostrophe. */
  private static final Pattern URI =
      Pattern.compile(
          "(?i:usb://ledger)(?:/(?<wallet>(?!\\d{1,10}\\b)\\w+))?/?(?:\\?key=(?<account>\\d{1,10})'?(?:/(?<change>\\d{1,10})'?)?)?");

  private LedgerUri() {}

  static KeySource.Ledger parse(String text) {
    Matcher uri = URI.matcher(text);
    if (!uri.matches()) {
      throw ChainException.badInput(
          (text.toLowerCase(Locale.ROOT).startsWith("usb://ledger")
                  ? "A Ledger's key is chosen with ?key=, as in the Solana CLI."
                  : "The only hardware wallet is a Ledger.")
              + " Write usb://ledger, usb://ledger?key=0 or"
              + " usb://ledger?key=0/0. To choose among devices, write usb://ledger/WALLET_ID?key=0.");
    }
    var indexes = new ArrayList<Integer>();
    for (String digits : new String[] {uri.group("account"), uri.group("change")}) {
      if (digits != null) {
        indexes.add(index(digits));
      }
    }
    String wallet = uri.group("wallet");
    return new KeySource.Ledger(wallet == null ? null : Address.parse(wallet), indexes);
  }

  private static int index(String digits) {
    if (Long.parseLong(digits) > Integer.MAX_VALUE) {
      throw ChainException.badInput(
          "A Ledger has no key " + digits + ". Use 0 to " + Integer.MAX_VALUE + ".");
    }
    return Integer.parseInt(digits);
  }
}
