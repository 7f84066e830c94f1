package dev.ratectl.rules.mongo;

import static java.util.Objects.requireNonNullElse;

import com.mongodb.MongoSecurityException;
import com.mongodb.MongoServerException;
import com.mongodb.MongoTimeoutException;
import com.mongodb.MongoWriteConcernException;
import dev.ratectl.rules.RulesException;
import java.util.concurrent.TimeoutException;

/** Translates the MongoDB driver's exceptions into messages for an operator. */
final class MongoErrorTranslator {
  private MongoErrorTranslator() {}

  static RulesException translate(Exception thrown, String address, String waited, boolean wrote) {
    String mongo = "MongoDB at " + address;
    RulesException.Kind kind = wrote ? RulesException.Kind.UNKNOWN : RulesException.Kind.FAILED;
    if (thrown instanceof InterruptedException) {
      return new RulesException(
          kind, "interrupted", "Interrupted while waiting for " + mongo + ".", thrown);
    }
    Throwable root = thrown;
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      root = cause;
      if (cause instanceof RulesException explained) {
        return explained;
      }
      if (cause instanceof MongoSecurityException) {
        return refused(mongo + " refused the login. Check the URI's user and password.", cause);
      }
      // A write that too few replicas confirmed is not a refusal: it is on the primary, and may
      // persist.
      if (cause instanceof MongoServerException && !(cause instanceof MongoWriteConcernException)) {
        return refused(mongo + " refused: " + cause.getMessage(), cause);
      }
    }
    String problem =
        root instanceof TimeoutException || root instanceof MongoTimeoutException
            ? " did not answer within " + waited + "."
            : " cannot be reached: " + requireNonNullElse(root.getMessage(), "no connection") + ".";
    return new RulesException(
        kind,
        "unreachable",
        mongo + problem + " Check the address, and that MongoDB is running.",
        root);
  }

  private static RulesException refused(String message, Throwable cause) {
    return new RulesException(RulesException.Kind.FAILED, "refused", message, cause);
  }
}
