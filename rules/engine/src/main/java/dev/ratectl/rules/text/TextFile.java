package dev.ratectl.rules.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.RulesException;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.InterruptedIOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a text file however it was saved: in UTF-8, UTF-16 or UTF-32, with or without a byte-order
 * mark, or in Windows-1252, and with any line endings. Every failure is a {@code BAD_INPUT}.
 */
public final class TextFile {
  private static final char BYTE_ORDER_MARK = '\uFEFF';

  private TextFile() {}

  /** Returns the whole text, with every line ending converted to {@code \n}. */
  public static String read(Path file, int maxBytes) {
    try (InputStream in = open(file)) {
      return read(in, file.toString(), maxBytes);
    } catch (IOException e) {
      throw unreadable(file.toString(), e);
    }
  }

  /** Does the same for a stream, which is left open. Messages refer to it as {@code name}. */
  public static String read(InputStream in, String name, int maxBytes) {
    byte[] bytes;
    try {
      bytes = in.readNBytes(maxBytes + 1);
    } catch (IOException e) {
      throw unreadable(name, e);
    }
    if (bytes.length > maxBytes) {
      throw RulesException.badInput(
          name
              + " is larger than the limit of "
              + formatSize(maxBytes)
              + ". Is it the right file?");
    }
    String text = decode(bytes, name);
    if (text.indexOf(0) >= 0) {
      throw RulesException.badInput(name + " is not a text file. Is it the right file?");
    }
    int start = 0;
    while (start < text.length() && text.charAt(start) == BYTE_ORDER_MARK) {
      start++;
    }
    return text.substring(start).replace("\r\n", "\n").replace('\r', '\n');
  }

  /** Opens a file, or says in plain words why it cannot be opened. */
  public static InputStream open(Path file) {
    if (Files.isDirectory(file)) {
      throw RulesException.badInput(file + " is a folder. Give the path of a file.");
    }
    try {
      return Files.newInputStream(file);
    } catch (IOException e) {
      throw unreadable(file.toString(), e);
    }
  }

  /** Decodes a stream that is too long for memory. Line endings and byte-order marks are kept. */
  public static Reader reader(InputStream in) throws IOException {
    InputStream buffered = new BufferedInputStream(in);
    buffered.mark(4);
    byte[] head = buffered.readNBytes(4);
    buffered.reset();
    Charset unicode = detectCharset(head);
    return unicode.equals(UTF_8)
        ? new LenientUtf8Reader(buffered)
        : new InputStreamReader(buffered, unicode);
  }

  /** Creates the exception for a file that could not be opened or read to its end. */
  public static RulesException unreadable(String name, IOException cause) {
    String why;
    if (cause instanceof NoSuchFileException) {
      why = " does not exist. Check the path.";
    } else if (cause instanceof AccessDeniedException) {
      why = " cannot be read by this user. Check its permissions.";
    } else {
      why = " cannot be read: " + reason(cause) + ".";
    }
    return new RulesException(RulesException.Kind.BAD_INPUT, "bad_input", name + why, cause);
  }

  /** Returns the cause of an I/O error, also for one that has no message. */
  public static String reason(IOException cause) {
    String message = cause.getMessage();
    if (message != null) {
      return message;
    }
    return cause instanceof InterruptedIOException || cause instanceof ClosedByInterruptException
        ? "it was interrupted"
        : "an I/O error occurred";
  }

  private static String decode(byte[] bytes, String name) {
    Charset unicode = detectCharset(bytes);
    try {
      return unicode.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      if (!unicode.equals(UTF_8) || isOtherCodePage(bytes)) {
        throw RulesException.badInput(
            name + " is neither valid Unicode nor Windows-1252. Save it again as UTF-8.");
      }
    }
    StringWriter text = new StringWriter();
    try (Reader lenient = new LenientUtf8Reader(new ByteArrayInputStream(bytes))) {
      lenient.transferTo(text);
    } catch (IOException e) {
      throw unreadable(name, e);
    }
    return text.toString();
  }

  /**
   * Detects another code page: Western text never has four accented letters in a row, while
   * Cyrillic and Chinese text always does.
   */
  private static boolean isOtherCodePage(byte[] bytes) {
    Matcher run = Pattern.compile("[\\x80-\\xFF]{4,}+").matcher(new String(bytes, ISO_8859_1));
    while (run.find()) {
      if (run.group().chars().filter(c -> c > 0xA0).distinct().count() >= 4
          && new String(bytes, run.start(), run.end() - run.start(), UTF_8).contains("\uFFFD")) {
        return true;
      }
    }
    return false;
  }

  /**
   * Without a byte-order mark, the zero bytes around an ASCII first character reveal the encoding.
   */
  private static Charset detectCharset(byte[] head) {
    if (head.length < 2) {
      return UTF_8;
    }
    int first = (head[0] & 0xFF) << 8 | (head[1] & 0xFF);
    boolean little = first == 0xFFFE || (head[0] != 0 && head[1] == 0);
    if (head.length >= 4 && (first == 0 || (little && head[2] == 0 && head[3] == 0))) {
      return Charset.forName(little ? "UTF-32LE" : "UTF-32BE");
    }
    if (little) {
      return UTF_16LE;
    }
    return first == 0xFEFF || head[0] == 0 ? UTF_16BE : UTF_8;
  }

  private static String formatSize(int bytes) {
    if (bytes % (1 << 20) == 0) {
      return (bytes >> 20) + " MB";
    }
    return bytes % 1024 == 0 ? (bytes >> 10) + " KB" : bytes + " bytes";
  }
}
