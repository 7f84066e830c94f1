package dev.ratectl.gateway.dashboard;

/**
 * A message at the top of a page.
 *
 * @param tone the CSS class
 */
record PageBanner(String tone, String headline, String detail) {
  static PageBanner success(String headline, String detail) {
    return new PageBanner("good", headline, detail);
  }

  static PageBanner warning(String headline, String detail) {
    return new PageBanner("warn", headline, detail);
  }

  static PageBanner error(String headline, String detail) {
    return new PageBanner("bad", headline, detail);
  }
}
