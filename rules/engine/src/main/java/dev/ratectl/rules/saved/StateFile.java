package dev.ratectl.rules.saved;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.attribute.PosixFilePermission.GROUP_WRITE;
import static java.nio.file.attribute.PosixFilePermission.OTHERS_WRITE;

import dev.ratectl.rules.disk.AtomicFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.UserPrincipal;
import java.util.Optional;

/**
 * The file with one saved state. Whoever can write it can pause the API or lift its limits, so it
 * is read only if no other user could have written it.
 */
final class StateFile {
  private final Path path;
  private final String source;

  StateFile(StateLocation location) {
    path = location.file();
    source = location.source();
  }

  Path path() {
    return path;
  }

  /** Returns empty if there is no file. */
  Optional<SavedState> read() throws IOException {
    if (!exists()) {
      return Optional.empty();
    }
    try (BufferedReader lines = open()) {
      return Optional.of(SavedStateCodec.read(lines, source));
    }
  }

  /** Returns empty if there is nothing worth keeping. It fails on a newer format. */
  Optional<SavedState.Version> readVersion() throws IOException {
    if (!exists()) {
      return Optional.empty();
    }
    try (BufferedReader lines = open()) {
      return Optional.of(SavedStateCodec.readVersion(lines));
    } catch (UnusableStateException e) {
      if (e.isNewerFormat()) {
        throw e;
      }
      return Optional.empty();
    }
  }

  void write(SavedState state) throws IOException {
    // Replacing it would follow a link, and would keep another user as the owner.
    if (exists() && reasonToDistrust().isPresent()) {
      Files.deleteIfExists(path);
    }
    AtomicFiles.writePrivate(path, SavedStateCodec.write(state, source));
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
