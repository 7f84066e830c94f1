package dev.ratectl.chain.traffic;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.transaction.AnchorDiscriminators;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What one successful transaction asked of one deployment, directly or through CPI.
 *
 * @param wallets one for each request, so a wallet may appear several times
 * @param pauses whether it has an instruction that pauses, which a toggle may be
 * @param resumes the same for resuming
 * @param hasInnerCalls false if the node does not record CPI, so that calls may be missing
 */
record LimiterCalls(
    long slot,
    Instant time,
    List<Address> wallets,
    boolean pauses,
    boolean resumes,
    boolean hasInnerCalls) {
  private static final byte[] CONSUME = discriminator("consume_request");
  private static final byte[] TOGGLE_PAUSE = discriminator("toggle_pause");
  private static final byte[] PAUSE =
      AnchorDiscriminators.instruction("set_paused").u8(1).toBytes();
  private static final byte[] RESUME =
      AnchorDiscriminators.instruction("set_paused").u8(0).toBytes();
  private static final int WALLET_POSITION = 2;

  private static final String BASE58 = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
  private static final int DIGITS_PER_LONG = 10;

  /**
   * Parses a result of getTransaction in the {@code json} encoding, which has the same shape for
   * every transaction version. Strangers fill these transactions, so it decodes only the limiter's
   * instructions. Throws IllegalArgumentException if the result is malformed.
   */
  static LimiterCalls read(Json result, Address program, Instant time) {
    Json message = result.get("transaction").get("message");
    Json meta = result.get("meta");
    if (meta.isNull()) {
      throw new IllegalArgumentException("the transaction's outcome is missing");
    }
    var keys = new ArrayList<>(message.get("accountKeys").items());
    keys.addAll(itemsOrEmpty(meta.get("loadedAddresses").get("writable")));
    keys.addAll(itemsOrEmpty(meta.get("loadedAddresses").get("readonly")));

    var calls = new ArrayList<Json>();
    if (meta.get("err").isNull()) {
      calls.addAll(message.get("instructions").items());
      for (Json group : itemsOrEmpty(meta.get("innerInstructions"))) {
        calls.addAll(group.get("instructions").items());
      }
    }
    String programId = program.toString();
    var wallets = new ArrayList<Address>();
    boolean pauses = false;
    boolean resumes = false;
    for (Json call : calls) {
      if (key(call.get("programIdIndex"), keys).text().equals(programId)) {
        byte[] data = decode(call.get("data").text());
        if (startsWith(data, CONSUME)) {
          wallets.add(key(call.get("accounts").get(WALLET_POSITION), keys).address());
        }
        pauses |= startsWith(data, PAUSE) || startsWith(data, TOGGLE_PAUSE);
        resumes |= startsWith(data, RESUME) || startsWith(data, TOGGLE_PAUSE);
      }
    }
    return new LimiterCalls(
        result.get("slot").number(),
        time,
        wallets,
        pauses,
        resumes,
        !meta.get("innerInstructions").isNull());
  }

  List<AllowedRequest> requests() {
    return wallets.stream().map(wallet -> new AllowedRequest(wallet, time, slot)).toList();
  }

  /** The program ignores whatever follows the arguments, so padding must not hide a request. */
  private static boolean startsWith(byte[] data, byte[] prefix) {
    return data.length >= prefix.length
        && Arrays.equals(data, 0, prefix.length, prefix, 0, prefix.length);
  }

  /**
   * Decodes base58 ten digits at a time. CPI allows 10 KiB of padding on each call, and a decoder
   * that works byte by byte would need seconds for one such transaction. Leading zero bytes are
   * lost, but the program refuses data that starts with one.
   */
  private static byte[] decode(String text) {
    BigInteger value = BigInteger.ZERO;
    for (int start = 0; start < text.length(); start += DIGITS_PER_LONG) {
      long digits = 0;
      long scale = 1;
      for (int i = start; i < Math.min(text.length(), start + DIGITS_PER_LONG); i++) {
        int digit = BASE58.indexOf(text.charAt(i));
        if (digit < 0) {
          throw new IllegalArgumentException("an instruction's data is not base58");
        }
        digits = digits * BASE58.length() + digit;
        scale *= BASE58.length();
      }
      value = value.multiply(BigInteger.valueOf(scale)).add(BigInteger.valueOf(digits));
    }
    byte[] signed = value.toByteArray();
    return signed[0] == 0 ? Arrays.copyOfRange(signed, 1, signed.length) : signed;
  }

  private static Json key(Json index, List<Json> keys) {
    if (index.number() < 0 || index.number() >= keys.size()) {
      throw new IllegalArgumentException("an instruction names an account that is not listed");
    }
    return keys.get((int) index.number());
  }

  private static List<Json> itemsOrEmpty(Json list) {
    return list.isNull() ? List.of() : list.items();
  }

  private static byte[] discriminator(String instruction) {
    return AnchorDiscriminators.instruction(instruction).toBytes();
  }
}
