package dev.ratectl.chain.send;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.PrintableText;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.transaction.Message;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The runtime or a program refused a transaction, in simulation or on chain. It changed nothing.
 */
public final class RejectedException extends ChainException {
  private static final Pattern ANCHOR_ERROR =
      Pattern.compile(
          "Program log: AnchorError .*?Error Code: (\\w+)\\. Error Number: \\d+\\. Error Message: (.*?)\\.?");

  private final String name;
  private final OptionalLong number;
  private final List<String> logs;
  private final @Nullable Signature landed;

  private RejectedException(
      String name,
      String sentence,
      OptionalLong number,
      List<String> logs,
      @Nullable Signature landed) {
    super(
        Kind.FAILED,
        name.replaceAll("(?<=[a-z])(?=[A-Z])", "_").toLowerCase(Locale.ROOT),
        sentence
            + " ("
            + name
            + "). Nothing changed"
            + (landed == null ? "." : ", but transaction " + landed + " paid its fee."),
        null);
    this.name = name;
    this.number = number;
    this.logs = List.copyOf(logs);
    this.landed = landed;
  }

  /**
   * Reads a node's {@code err}: a name, or an object such as {@code {"InstructionError":[0,…]}}.
   */
  static RejectedException of(
      Json err, List<String> logs, Message message, @Nullable Signature landed) {
    Json inner = err.get("InstructionError").get(1);
    Json custom = inner.get("Custom");
    OptionalLong number = custom.isNull() ? OptionalLong.empty() : OptionalLong.of(custom.number());
    for (String line : logs) {
      Matcher anchor = ANCHOR_ERROR.matcher(line);
      if (anchor.matches()) {
        return new RejectedException(
            anchor.group(1), PrintableText.of(anchor.group(2), 200), number, logs, landed);
      }
    }
    String name = firstWord(inner.isNull() ? err : inner);
    if (number.isPresent()
        && logs.stream().anyMatch(line -> line.contains("insufficient lamports"))) {
      name = "InsufficientFunds";
    }
    return new RejectedException(name, explain(name, err, logs, message), number, logs, landed);
  }

  private static String firstWord(Json err) {
    Matcher word = Pattern.compile("\\w+").matcher(err.toString());
    return word.find() ? word.group() : "Unknown";
  }

  private static String explain(String name, Json err, List<String> logs, Message message) {
    String payer = "The fee payer " + message.feePayer();
    String fund = ". Send it some, or choose another with --fee-payer";
    return switch (name) {
      case "AccountNotFound" -> payer + " has no SOL on this cluster" + fund;
      case "InsufficientFundsForFee" -> payer + " has too little SOL for the fee" + fund;
      case "InsufficientFundsForRent" ->
          "An account would be left with too little SOL for its rent. Send SOL to "
              + message.feePayer();
      case "InsufficientFunds" ->
          "The key that pays for the new account has too little SOL. Send it some";
      case "ProgramAccountNotFound", "InvalidProgramForExecution", "UnsupportedProgramId" ->
          "The program is not deployed on this cluster. Check --program-id and --url";
      case "BlockhashNotFound" ->
          "The blockhash has expired, or belongs to another cluster. Sign again";
      default ->
          "The transaction failed with "
              + PrintableText.of(err.toString(), 200)
              + (logs.isEmpty() ? "" : ": " + PrintableText.of(logs.get(logs.size() - 1), 200));
    };
  }

  /** The error's name, such as {@code RateLimitExceeded} or {@code InsufficientFundsForFee}. */
  public String name() {
    return name;
  }

  /** Whether the fee payer cannot pay for a transaction that moves no other lamports. */
  boolean isUnpaidFee() {
    return landed == null
        && Set.of("AccountNotFound", "InsufficientFundsForFee", "InsufficientFundsForRent")
            .contains(name);
  }

  /** A program's own error number. Unlike the name, it is known even when the logs are lost. */
  public OptionalLong number() {
    return number;
  }

  public List<String> logs() {
    return logs;
  }

  /** The signature, if it failed on chain and so paid its fee. */
  public Optional<Signature> landed() {
    return Optional.ofNullable(landed);
  }
}
