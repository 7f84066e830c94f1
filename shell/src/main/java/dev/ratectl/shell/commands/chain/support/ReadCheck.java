package dev.ratectl.shell.commands.chain.support;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.send.CheckedRead;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.chain.send.Receipt;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells the user which slot a decision to skip work was read at, and whether that read is known to
 * be current. {@link CheckedRead} gives the method.
 *
 * @param signature of the transaction that changes nothing, if one was sent
 */
public record ReadCheck(long slot, boolean verified, @Nullable String signature, long feeLamports) {
  /** A plan, and its check. The check is null if no work was skipped and this is no dry run. */
  public record Planned<T>(T plan, @Nullable ReadCheck check) {
    public long fee() {
      return check == null ? 0 : check.feeLamports();
    }
  }

  /**
   * Every command that may skip work because of a read plans through this method. If the command
   * then fails or is declined, its error gives the fee of the check.
   */
  public static <T> Planned<T> plan(Invocation call, Supplier<T> planner, Predicate<T> skipsWork) {
    ChainConnection chain = ChainConnection.of(call);
    // An address cannot sign, so a dry run sends nothing.
    Signer payer = call.isDryRun() ? Address.ZERO : chain.feePayer();
    LongConsumer onFeePaid =
        fee ->
            call.amendFailure(
                failure -> failure.withMessage(CheckedRead.withCheckFee(failure.message(), fee)));
    return report(
        call,
        CheckedRead.of(chain.sender(), payer, () -> beforeChange(planner), skipsWork, onFeePaid));
  }

  /** Runs a read that comes before the change, so that an interruption can say so. */
  static <T> T beforeChange(Supplier<T> read) {
    try {
      return read.get();
    } catch (ChainException e) {
      throw e.code().equals("interrupted") ? e.followedBy("Nothing was changed.") : e;
    }
  }

  private static <T> Planned<T> report(Invocation call, CheckedRead<T> read) {
    boolean verified = read.status() == CheckedRead.Status.VERIFIED;
    if (!call.isDryRun() && read.status() == CheckedRead.Status.NOT_NEEDED) {
      return new Planned<>(read.value(), null);
    }
    if (!call.isDryRun() && !verified) {
      call.console()
          .warn(
              "The state was read at slot "
                  + read.slot()
                  + ", and a node that lags may show an earlier one. Checking this takes a transaction, but the fee payer "
                  + ChainConnection.of(call).feePayer().address()
                  + (read.status() == CheckedRead.Status.PAYER_HAS_NO_SOL
                      ? " has too little SOL."
                      : " was given without its key."));
    }
    Receipt barrier = read.barrier();
    String signature = barrier == null ? null : barrier.signature().toString();
    return new Planned<>(read.value(), new ReadCheck(read.slot(), verified, signature, read.fee()));
  }

  /** Writes the check, if there is one, and the command's total fee, if there is one. */
  public static void describe(TextOutput text, @Nullable ReadCheck check, long fee) {
    if (check != null) {
      text.field(
          "Read at",
          "slot ",
          check.slot,
          check.verified
              ? ", verified by a transaction that changes nothing"
              : ", not verified as current");
    }
    if (fee > 0) {
      text.field("Fee", Lamports.asSol(fee));
    }
  }
}
