package dev.ratectl.chain.keys;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.ratectl.chain.ChainException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;

/**
 * Reads and writes key files. It reads the Solana CLI's JSON array, and the base58 secret that
 * wallet apps export.
 */
public final class KeyFiles {
  private static final int MAX_FILE_BYTES = 16 * 1024;

  private KeyFiles() {}

  /**
   * Reads the key at a path or a {@code file:} URI, on standard input ({@code -} or {@code stdin:})
   * or in a variable ({@code env:NAME}).
   */
  public static Keypair read(String source, Map<String, String> environment, InputStream stdin) {
    if (!(KeySource.parse(source) instanceof KeySource.Local local)) {
      throw ChainException.badInput(
          source + " keeps its key to itself. Give a key file, - or env:NAME.");
    }
    if (local.load(environment, stdin) instanceof Keypair key) {
      return key;
    }
    throw ChainException.badInput(
        source + " is an address, which cannot sign. Give its key file, - or env:NAME.");
  }

  /**
   * Returns the key source unchanged. Throws if it is the secret key itself or a seed phrase, which
   * must never be echoed.
   */
  public static String checkSource(String source) {
    KeySource.refuseSecret(source);
    return source;
  }

  static Keypair readStandardInput(InputStream stdin) {
    try {
      return parse(text(stdin), "Standard input");
    } catch (IOException e) {
      throw ChainException.badInput("Cannot read a key from standard input: " + cause(e) + ".");
    }
  }

  public static Keypair read(Path file) {
    KeySource.refuseSeedPhrase(file.toString());
    try (InputStream in = Files.newInputStream(file)) {
      return parseFile(text(in), file);
    } catch (NoSuchFileException e) {
      throw ChainException.badInput(
          "There is no key file at "
              + file
              + ". Check the path, or create a key with `wallet new`.");
    } catch (IOException e) {
      throw ChainException.badInput("Cannot read the key file " + file + ": " + cause(e) + ".");
    }
  }

  private static Keypair parseFile(String content, Path file) {
    try {
      return parse(content, file.toString());
    } catch (ChainException e) {
      throw content.startsWith("#!") || Files.isExecutable(file)
          ? e.followedBy("If it is a signer program, write exec:" + file + ".")
          : e;
    }
  }

  /** Writes a new file that only its owner can read. An existing file is never replaced. */
  public static void write(Keypair key, Path file) {
    var json = new StringBuilder();
    for (byte b : key.secret()) {
      json.append(json.isEmpty() ? '[' : ',').append(b & 0xff);
    }
    var options = Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    try {
      Path folder = file.toAbsolutePath().getParent();
      if (folder != null && !Files.exists(folder)) {
        Files.createDirectories(folder);
      }
      ByteBuffer bytes = ByteBuffer.wrap(json.append("]\n").toString().getBytes(UTF_8));
      FileChannel out = FileChannel.open(file, options, ownerOnly(file));
      try (out) {
        while (bytes.hasRemaining()) {
          out.write(bytes);
        }
        out.force(true);
      } catch (IOException e) {
        // Part of a key is useless, and would keep the name from being used again.
        Files.deleteIfExists(file);
        throw e;
      }
    } catch (FileAlreadyExistsException e) {
      throw ChainException.badInput(
          file + " already exists, and may be the only copy of a key. Choose another name.");
    } catch (IOException e) {
      throw ChainException.failed("unwritable", "Cannot write " + file + ": " + cause(e) + ".");
    }
  }

  private static FileAttribute<?>[] ownerOnly(Path file) {
    return file.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
        }
        : new FileAttribute<?>[0];
  }

  /** A key is ASCII, so a zero byte indicates UTF-16, which PowerShell's redirection writes. */
  private static String text(InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(MAX_FILE_BYTES);
    Charset charset = UTF_8;
    if (bytes.length >= 4 && (bytes[2] == 0 || bytes[3] == 0)) {
      charset = bytes[2] == 0 ? UTF_16BE : UTF_16LE;
    }
    return new String(bytes, charset);
  }

  static Keypair parse(String content, String source) {
    String text = content.replace("\uFEFF", "").strip();
    if (text.isEmpty()) {
      throw notAKey(source, "it is empty");
    }
    if (SeedPhrases.occurIn(text)) {
      throw ChainException.badInput(
          source + " holds what looks like a seed phrase. " + SeedPhrases.ADVICE);
    }
    byte[] secret = text.startsWith("[") ? fromJson(text, source) : fromBase58(text, source);
    Keypair key = Keypair.fromSeed(Arrays.copyOf(secret, Keypair.SEED_SIZE));
    if (!Arrays.equals(key.secret(), secret)) {
      throw notAKey(source, "its second half is not the public key of its first, so it is damaged");
    }
    return key;
  }

  private static byte[] fromBase58(String text, String source) {
    boolean quoted = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
    String bare = quoted ? text.substring(1, text.length() - 1) : text;
    if (Address.tryParse(bare).isPresent()) {
      throw notAKey(source, "it holds 32 bytes, as an address does");
    }
    return Base58Text.decode(bare, Keypair.SIZE)
        .orElseThrow(() -> notAKey(source, "it holds something else"));
  }

  private static byte[] fromJson(String text, String source) {
    if (!text.endsWith("]")) {
      throw notAKey(source, "its list does not end with ]");
    }
    String[] numbers = text.substring(1, text.length() - 1).split(",", -1);
    if (numbers.length != Keypair.SIZE) {
      throw notAKey(source, "its list has a length of " + numbers.length);
    }
    byte[] secret = new byte[Keypair.SIZE];
    for (int i = 0; i < secret.length; i++) {
      int value = number(numbers[i].strip());
      if (value < 0 || value > 255) {
        throw notAKey(source, "item " + (i + 1) + " is not a number from 0 to 255");
      }
      secret[i] = (byte) value;
    }
    return secret;
  }

  private static int number(String text) {
    try {
      return Integer.parseInt(text);
    } catch (NumberFormatException e) {
      return -1;
    }
  }

  private static ChainException notAKey(String source, String cause) {
    return ChainException.badInput(
        source
            + " is not a Solana key: "
            + cause
            + ". A key is a JSON list of 64 numbers, or 64 bytes in base58.");
  }

  private static String cause(IOException e) {
    return e instanceof AccessDeniedException
        ? "permission denied"
        : requireNonNullElse(e.getMessage(), "I/O error");
  }
}
