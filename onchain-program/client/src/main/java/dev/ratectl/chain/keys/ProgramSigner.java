package dev.ratectl.chain.keys;

import dev.ratectl.chain.ChainException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jetbrains.annotations.ApiStatus;

/**
 * The signer {@code exec:PATH}. No error quotes the program's standard output, because a faulty
 * program may print the secret key there.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class ProgramSigner extends ExternalSigner {
  private static final Pattern PEM =
      Pattern.compile("-----BEGIN PUBLIC KEY-----([^-]*)-----END PUBLIC KEY-----");

  /** What precedes the 32 bytes of an Ed25519 key in a SubjectPublicKeyInfo (RFC 8410). */
  private static final byte[] ED25519_PREFIX = HexFormat.of().parseHex("302a300506032b6570032100");

  private final SignerProgram program;

  private ProgramSigner(Address address, SignerProgram program, Consumer<String> notes) {
    super(address, program.name(), notes);
    this.program = program;
  }

  /**
   * Runs the program once, to get its public key.
   *
   * @param timeout applies to each run
   * @param notes gets each line of the program's standard error, which is untrusted text
   */
  public static ProgramSigner open(
      Path path, Map<String, String> environment, Duration timeout, Consumer<String> notes) {
    var program = new SignerProgram(path, Map.copyOf(environment), timeout, notes);
    program.requireExecutable();
    return new ProgramSigner(readPublicKey(program), program, notes);
  }

  private static Address readPublicKey(SignerProgram program) {
    String output = program.run("public-key", new byte[0]);
    if (output.contains("PRIVATE KEY") || Base58Text.decode(output, Keypair.SIZE).isPresent()) {
      throw notAPublicKey(program, "what looks like a secret key");
    }
    Matcher pem = PEM.matcher(output);
    if (!pem.find()) {
      return Address.tryParse(output)
          .orElseThrow(
              () -> notAPublicKey(program, output.isEmpty() ? "nothing" : "something else"));
    }
    byte[] der =
        decodeBase64(pem.group(1)).orElseThrow(() -> notAPublicKey(program, "damaged PEM"));
    int start = ED25519_PREFIX.length;
    if (der.length != start + Address.SIZE
        || !Arrays.equals(der, 0, start, ED25519_PREFIX, 0, start)) {
      throw notAPublicKey(program, "a key of another type, which Solana cannot use");
    }
    return Address.of(Arrays.copyOfRange(der, start, der.length));
  }

  private static ChainException notAPublicKey(SignerProgram program, String found) {
    return program.failure(
        "must answer `public-key` with an Ed25519 public key in base58 or PEM, but it printed "
            + found
            + ".");
  }

  @Override
  protected Signature requestSignature(byte[] message) {
    Optional<byte[]> bytes = decodeBase64(program.run("sign", message));
    if (bytes.isEmpty() || bytes.get().length != Signature.SIZE) {
      throw program.failure(
          "must answer `sign` with a 64-byte signature in base64, but it printed "
              + bytes.map(found -> found.length + " bytes").orElse("something that is not base64")
              + ".");
    }
    return Signature.of(bytes.get());
  }

  @Override
  public void checkAvailable() {
    Address found = readPublicKey(program);
    if (!found.equals(address())) {
      throw program.failure("now has the key " + found + ", and no longer " + address() + ".");
    }
  }

  @Override
  public boolean needsApproval() {
    return false;
  }

  /** OpenSC's pkcs11-tool signs anything longer in parts, which Ed25519 does not allow. */
  @Override
  public int maxMessageBytes() {
    return 1024;
  }

  /** Most tools wrap base64 after 64 or 76 characters. */
  private static Optional<byte[]> decodeBase64(String text) {
    try {
      return Optional.of(Base64.getDecoder().decode(text.replaceAll("\\s", "")));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}
