package dev.ratectl.chain.offline;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.transaction.Transaction;
import java.util.Base64;
import java.util.LinkedHashMap;

/**
 * The file format of a pre-signed transaction. The {@code does} field describes the transaction for
 * a person who opens the file. It is never read back: the actions are always decoded from the
 * transaction's bytes.
 */
public final class SignedTransactionFile {
  private static final int VERSION = 1;

  private SignedTransactionFile() {}

  public static String write(SignedAdminTransaction signed) {
    var fields = new LinkedHashMap<String, Object>();
    fields.put("version", VERSION);
    fields.put("does", signed.actions().stream().map(Action::describe).toList());
    fields.put("transaction", signed.transaction().base64());
    return Json.write(fields) + "\n";
  }

  /** Reads such a file, the JSON that {@code --sign-only} prints, or a bare base64 transaction. */
  public static SignedAdminTransaction read(String text, String name) {
    try {
      String base64 = text.strip().startsWith("{") ? fromJson(Json.parse(text), name) : text;
      return SignedAdminTransaction.of(Transaction.decode(decode(base64)));
    } catch (IllegalArgumentException e) {
      throw ChainException.badInput(
          name
              + " is not a signed admin change: "
              + e.getMessage()
              + ". Create one with --sign-only --out FILE.");
    }
  }

  private static String fromJson(Json json, String name) {
    Json version = json.get("version");
    if (!version.isNull() && version.number() > VERSION) {
      throw ChainException.badInput(
          name
              + " has format version "
              + version
              + ", and this ratectl reads up to "
              + VERSION
              + ". Upgrade ratectl.");
    }
    if (!json.get("transaction").isText()) {
      throw new IllegalArgumentException("it has no \"transaction\" field");
    }
    return json.get("transaction").text();
  }

  private static byte[] decode(String base64) {
    try {
      return Base64.getDecoder().decode(base64.replaceAll("\\s", ""));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("it holds no base64 transaction", e);
    }
  }
}
