package dev.ratectl.gateway.dashboard;

/**
 * A message at the top of a page.
 *
 * @param tone the CSS class
 */
record Banner(String tone, String headline, String detail) {
  static Banner good(String headline, String detail) {
    return new Banner("good", headline, detail);
  }

  static Banner warning(String headline, String detail) {
    return new Banner("warn", headline, detail);
  }

  static Banner bad(String headline, String detail) {
    return new Banner("bad", headline, detail);
  }
}
