package dev.ratectl.chain.keys;

import dev.ratectl.chain.ChainException;
import java.io.File;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * Where a key comes from. {@link #parse} is the only place that interprets the text that names one.
 * It reads signer URIs as the Solana CLI does, and adds {@code env:NAME} and {@code exec:PATH}.
 *
 * @hidden
 */
@ApiStatus.Internal
public sealed interface KeySource {
  /** What precedes the path of a signer program. */
  String EXEC_PREFIX = "exec:";

  /** Returns text that names this source later and from any working directory, or throws. */
  String portableText();

  /** A source that is read without running a program or asking a device. */
  sealed interface Local extends KeySource {
    /** Returns the key, or only its address if that is all that the source has. */
    Signer load(Map<String, String> environment, InputStream stdin);
  }

  /** A path, or a {@code file:} URI. */
  record KeyFile(Path path) implements Local {
    @Override
    public Keypair load(Map<String, String> environment, InputStream stdin) {
      return KeyFiles.read(path);
    }

    @Override
    public String portableText() {
      return path.toAbsolutePath().normalize().toString();
    }
  }

  /** {@code -} or {@code stdin:}. */
  record StandardInput() implements Local {
    @Override
    public Keypair load(Map<String, String> environment, InputStream stdin) {
      return KeyFiles.readStandardInput(stdin);
    }

    @Override
    public String portableText() {
      throw ChainException.badInput(
          "A profile cannot read its key from standard input. Give a file or env:NAME.");
    }
  }

  /** {@code env:NAME}. */
  record Variable(String name) implements Local {
    @Override
    public Keypair load(Map<String, String> environment, InputStream stdin) {
      String value = environment.get(name);
      if (value == null) {
        throw ChainException.badInput(
            "The variable " + name + " is not set, so no key can be read from it.");
      }
      return KeyFiles.parse(value, "The variable " + name);
    }

    @Override
    public String portableText() {
      return "env:" + name;
    }
  }

  /** An address, which stands for a key that is kept elsewhere. */
  record AddressOnly(Address address) implements Local {
    @Override
    public Address load(Map<String, String> environment, InputStream stdin) {
      return address;
    }

    @Override
    public String portableText() {
      return address.toString();
    }
  }

  /** {@code exec:PATH}, for a {@link ProgramSigner}. */
  record Program(Path path) implements KeySource {
    public Program {
      path = path.toAbsolutePath().normalize();
    }

    @Override
    public String portableText() {
      return EXEC_PREFIX + path;
    }
  }

  /**
   * {@code usb://ledger}.
   *
   * @param walletId chooses among several devices
   * @param indexes follow 44'/501' in the key's derivation path
   */
  record Ledger(@Nullable Address walletId, List<Integer> indexes) implements KeySource {
    public Ledger {
      indexes = List.copyOf(indexes);
    }

    @Override
    public String portableText() {
      var uri = new StringBuilder(walletId == null ? "usb://ledger" : "usb://ledger/" + walletId);
      for (int i = 0; i < indexes.size(); i++) {
        uri.append(i == 0 ? "?key=" : "/").append(indexes.get(i));
      }
      return uri.toString();
    }
  }

  /** Returns the source that the text names. Throws if it is a secret or is not supported. */
  static KeySource parse(String text) {
    refuseSecret(text);
    if (text.equals("-")) {
      return new StandardInput();
    }
    if (text.startsWith("env:")) {
      return new Variable(text.substring("env:".length()));
    }
    if (new File(text).exists()) {
      return keyFile(text);
    }
    return switch (text.equals("ASK") ? "prompt" : scheme(text)) {
      case "stdin" -> new StandardInput();
      case "file" -> keyFile(pathOfUri(text));
      case "exec" -> program(afterScheme(text));
      case "prompt" ->
          throw ChainException.badInput(
              "The signer "
                  + (text.equals("ASK") ? text : "prompt:")
                  + " asks for a seed phrase, and is not supported. "
                  + SeedPhrases.ADVICE);
      case "usb" -> LedgerUri.parse(text);
      default -> {
        Optional<Address> address = Address.tryParse(text);
        yield address.isPresent() ? new AddressOnly(address.get()) : keyFile(text);
      }
    };
  }

  /** Throws, without quoting the text, if it is a secret instead of the name of a source. */
  static void refuseSecret(String text) {
    String bare =
        (text.startsWith("env:") || scheme(text).equals("exec") ? afterScheme(text) : text).strip();
    if ((bare.startsWith("[") && bare.contains(","))
        || Base58Text.decode(bare, Keypair.SIZE).isPresent()) {
      throw ChainException.badInput(
          "That looks like the secret key itself, which a command line would expose. Give"
              + " the path of a key file, env:NAME, or - for standard input.");
    }
    refuseSeedPhrase(text);
  }

  /** Throws, without quoting the text, if {@link #isSeedPhrase} is true of it. */
  static void refuseSeedPhrase(String text) {
    if (isSeedPhrase(text)) {
      throw ChainException.badInput(
          "That looks like a seed phrase, and no file has that name. " + SeedPhrases.ADVICE);
    }
  }

  /**
   * Whether text that should name a key holds a seed phrase. So many words of any kind count as
   * one, however badly they are typed, unless they are the name of a file that exists.
   */
  static boolean isSeedPhrase(String text) {
    String name = text.substring(text.lastIndexOf('/') + 1);
    return (name.split(" ", -1).length >= SeedPhrases.MIN_WORDS
            || SeedPhrases.occurIn(text)
            || SeedPhrases.occurIn(name.replace('-', ' ').replace('_', ' ')))
        && !new File(scheme(text).equals("file") ? pathOfUri(text) : text).exists()
        && !(scheme(text).equals("exec") && new File(afterScheme(text)).exists());
  }

  private static String afterScheme(String text) {
    return text.substring(text.indexOf(':') + 1);
  }

  private static String scheme(String text) {
    return text.substring(0, Math.max(0, text.indexOf(':'))).toLowerCase(Locale.ROOT);
  }

  /** The Solana CLI drops the host, the query and the fragment, and decodes no percent escapes. */
  private static String pathOfUri(String uri) {
    return uri.replaceFirst("(?s)[^:]*:(?://[^/?#]*)?([^?#]*).*", "$1");
  }

  private static KeyFile keyFile(String path) {
    if (path.isEmpty()) {
      throw ChainException.badInput(
          "The key's source names no file. Write file:///folder/key.json, file:key.json, or just"
              + " the path.");
    }
    return new KeyFile(parsePath(path, "The key file's name"));
  }

  private static Program program(String path) {
    if (path.isEmpty()) {
      throw ChainException.badInput("The signer exec: names no program. Write exec:PATH.");
    }
    return new Program(parsePath(path, "The signer program's name"));
  }

  private static Path parsePath(String path, String subject) {
    try {
      return Path.of(path);
    } catch (InvalidPathException e) {
      throw ChainException.badInput(subject + " is not a valid path: " + e.getReason() + ".");
    }
  }
}
