package dev.ratectl.gateway.identity;

import java.util.Locale;

/** Why a bearer token named no user. */
enum TokenRejection {
  /** It is not a signed JWT, or it is too long. */
  MALFORMED,
  TYPE,
  ALGORITHM,
  UNKNOWN_KEY,
  SIGNATURE,
  EXPIRED,
  NOT_YET_VALID,
  ISSUER,
  AUDIENCE,
  /** It is valid, so its claims count, but it lacks the claim that names the user. */
  NO_USER;

  /** Returns the name as it appears in metrics. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
