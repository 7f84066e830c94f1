package dev.ratectl.rules.saved;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.attribute.PosixFilePermission.GROUP_WRITE;
import static java.nio.file.attribute.PosixFilePermission.OTHERS_WRITE;
import static java.util.Objects.requireNonNullElse;

import dev.ratectl.rules.disk.AtomicFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.UserPrincipal;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * The file with one saved state. Whoever can write it can pause the API or lift its limits, so it
 * is read only if no other user could have written it.
 */
final class StateFile {
  /** Reads a whole file, and checks that it belongs to the source. */
  interface Decoder<T> {
    T read(BufferedReader lines, String source) throws IOException;
  }

  /** Reads the first lines of a file. */
  interface HeaderDecoder<T> {
    T read(BufferedReader lines) throws IOException;
  }

  private final Path path;
  private final String source;

  StateFile(StateLocation location) {
    path = location.file();
    source = location.source();
  }

  Path path() {
    return path;
  }

  Optional<SavedState> read() throws IOException {
    return read(SavedStateCodec::read);
  }

  /** Returns empty if there is no file. */
  <T> Optional<T> read(Decoder<T> decoder) throws IOException {
    if (!exists()) {
      return Optional.empty();
    }
    try (BufferedReader lines = open()) {
      return Optional.of(decoder.read(lines, source));
    }
  }

  /** Returns empty if there is nothing worth keeping. It fails on a newer format. */
  <T> Optional<T> readHeader(HeaderDecoder<T> decoder) throws IOException {
    if (!exists()) {
      return Optional.empty();
    }
    try (BufferedReader lines = open()) {
      return Optional.of(decoder.read(lines));
    } catch (UnusableStateException e) {
      if (e.isNewerFormat()) {
        throw e;
      }
      return Optional.empty();
    }
  }

  void write(SavedState state) throws IOException {
    write(from -> SavedStateCodec.write(state, from));
  }

  void write(UnaryOperator<String> textForSource) throws IOException {
    // Replacing it would follow a link, and would keep another user as the owner.
    if (exists() && reasonToDistrust().isPresent()) {
      Files.deleteIfExists(path);
    }
    AtomicFiles.writePrivate(path, textForSource.apply(source));
  }

  /** For these two failures, Java's message is only a path. */
  static String describe(Exception failure) {
    if (failure instanceof AccessDeniedException) {
      return failure.getMessage() + ": Permission denied.";
    }
    if (failure instanceof FileAlreadyExistsException) {
      return failure.getMessage() + " is not a folder.";
    }
    String message = requireNonNullElse(failure.getMessage(), "I/O error");
    return message.endsWith(".") ? message : message + ".";
  }

  private boolean exists() {
    return Files.exists(path, NOFOLLOW_LINKS);
  }

  private BufferedReader open() throws IOException {
    Optional<String> reason = reasonToDistrust();
    if (reason.isPresent()) {
      throw UnusableStateException.replaceable(reason.get());
    }
    return new BufferedReader(
        new InputStreamReader(Files.newInputStream(path, NOFOLLOW_LINKS), UTF_8));
  }

  private Optional<String> reasonToDistrust() throws IOException {
    if (!Files.isRegularFile(path, NOFOLLOW_LINKS)) {
      return Optional.of("It is not a regular file.");
    }
    if (!path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      return Optional.empty();
    }
    PosixFileAttributes file =
        Files.readAttributes(path, PosixFileAttributes.class, NOFOLLOW_LINKS);
    if (!file.owner().equals(currentUser())) {
      return Optional.of("It belongs to another user, " + file.owner().getName() + ".");
    }
    return file.permissions().contains(GROUP_WRITE) || file.permissions().contains(OTHERS_WRITE)
        ? Optional.of("Other users can write to it.")
        : Optional.empty();
  }

  /** A container's user often has no name, so Linux is asked who owns this process. */
  private UserPrincipal currentUser() throws IOException {
    Path process = Path.of("/proc/self");
    return Files.exists(process)
        ? Files.getOwner(process)
        : path.getFileSystem()
            .getUserPrincipalLookupService()
            .lookupPrincipalByName(System.getProperty("user.name"));
  }
}
