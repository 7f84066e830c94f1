package dev.ratectl.rules.mongo;

import static java.util.Objects.requireNonNullElse;

import com.mongodb.MongoBulkWriteException;
import com.mongodb.MongoCredential;
import com.mongodb.MongoNodeIsRecoveringException;
import com.mongodb.MongoNotPrimaryException;
import com.mongodb.MongoSecurityException;
import com.mongodb.MongoServerException;
import com.mongodb.MongoSocketReadException;
import com.mongodb.MongoSocketWriteException;
import com.mongodb.MongoTimeoutException;
import com.mongodb.MongoWriteConcernException;
import dev.ratectl.rules.RulesException;
import java.security.GeneralSecurityException;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Translates the MongoDB driver's exceptions into messages for an operator. */
final class MongoErrorTranslator {
  private final String mongo;
  private final RulesException.Kind kind;

  /** If {@code wrote} is true, anything but a clear refusal leaves the outcome unknown. */
  MongoErrorTranslator(String address, boolean wrote) {
    mongo = "MongoDB at " + address;
    kind = wrote ? RulesException.Kind.UNKNOWN : RulesException.Kind.FAILED;
  }

  RulesException translate(Exception thrown, String waited, boolean lacksPrimary) {
    if (thrown instanceof InterruptedException) {
      return new RulesException(
          kind, "interrupted", "Interrupted while waiting for " + mongo + ".", thrown);
    }
    Throwable root = thrown;
    boolean hungUp = false;
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      root = cause;
      hungUp |=
          cause instanceof MongoSocketReadException
              || cause instanceof MongoSocketWriteException
              || cause instanceof SSLException;
      RulesException recognised = recognise(cause);
      if (recognised != null) {
        return recognised;
      }
    }
    if (lacksPrimary) {
      return unreachable(
          "has no primary. Check that a majority of the replica set's members are running.", root);
    }
    String problem =
        root instanceof TimeoutException || root instanceof MongoTimeoutException
            ? "did not answer within " + waited + "."
            : "cannot be reached: " + requireNonNullElse(root.getMessage(), "no connection") + ".";
    String tlsAdvice =
        hungUp
            ? " If it requires TLS, the URI needs tls=true, and for a client certificate"
                + " tlsCertificateKeyFile=FILE."
            : "";
    return unreachable(
        problem + " Check the address, and that MongoDB is running." + tlsAdvice, root);
  }

  private @Nullable RulesException recognise(Throwable cause) {
    if (cause instanceof RulesException explained) {
      return explained;
    }
    if (cause instanceof MongoSecurityException login) {
      return refused(
          "refused the login. Check the URI's user and password."
              + authSourceAdvice(login.getCredential()),
          cause);
    }
    if (cause instanceof GeneralSecurityException && cause.getCause() == null) {
      return unreachable(
          "has a certificate that cannot be trusted: "
              + cause.getMessage()
              + ". ratectl always verifies it. To trust a private CA, add tlsCAFile=FILE to the URI.",
          cause);
    }
    // The write is on the primary, and may persist.
    if (cause instanceof MongoWriteConcernException
        || (cause instanceof MongoBulkWriteException bulk && bulk.getWriteConcernError() != null)) {
      return unreachable(
          "took the write, but too few members of the replica set confirmed it. Check the"
              + " members, and any wtimeoutMS in the URI.",
          cause);
    }
    // The driver retries a write once, so the first attempt may have succeeded.
    if (cause instanceof MongoNotPrimaryException
        || cause instanceof MongoNodeIsRecoveringException) {
      return unreachable(
          "is not the primary, or stopped being it. Wait for the election, and check that the URI"
              + " names the replica set.",
          cause);
    }
    if (cause instanceof MongoServerException server
        && !server.hasErrorLabel("RetryableWriteError")) {
      return refused("refused: " + cause.getMessage(), cause);
    }
    return null;
  }

  private static String authSourceAdvice(@Nullable MongoCredential credential) {
    if (credential == null || credential.getSource().equals("$external")) {
      return "";
    }
    String source = credential.getSource();
    return (" The user was looked up in the database %s. If it was created in another, add"
            + " authSource=%s to the URI.")
        .formatted(source, source.equals("admin") ? "DATABASE" : "admin");
  }

  private RulesException unreachable(String problem, Throwable cause) {
    return new RulesException(kind, "unreachable", mongo + " " + problem, cause);
  }

  private RulesException refused(String problem, Throwable cause) {
    return new RulesException(RulesException.Kind.FAILED, "refused", mongo + " " + problem, cause);
  }
}
