package dev.ratectl.gateway.identity;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jwt.SignedJWT;
import org.jspecify.annotations.Nullable;

/**
 * Checks a JWT's signature. The allowed algorithms come from the settings, never from the token.
 */
interface SignatureCheck {
  /** Returns null if the signature is good. */
  @Nullable TokenRejection rejection(SignedJWT token) throws JOSEException;
}
