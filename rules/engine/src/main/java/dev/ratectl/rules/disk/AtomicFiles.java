package dev.ratectl.rules.disk;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Replaces a file's content completely or not at all, by renaming a finished draft over it. Several
 * processes may write the same file, and the last one wins. A symbolic link stays, and its target
 * is replaced. A pipe or a device has no content to lose, and is simply written to.
 *
 * <p>The exceptions name the file and say what became of it.
 */
public final class AtomicFiles {
  /** Linux's own limit. */
  private static final int MAX_LINKS = 40;

  private static final String UNCHANGED = ". The file is unchanged";

  private AtomicFiles() {}

  /** Writes a user's file. An existing one keeps its permissions, and its folder must exist. */
  public static void write(Path file, String text) throws IOException {
    write(file, text.getBytes(UTF_8), false);
  }

  /** Writes a file with mode 600, whatever mode it had, and creates its folder if necessary. */
  public static void writePrivate(Path file, String text) throws IOException {
    Path folder = file.toAbsolutePath().resolveSibling("");
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    write(file, text.getBytes(UTF_8), true);
  }

  private static void write(Path file, byte[] bytes, boolean ownerOnly) throws IOException {
    Path target = followLinks(file);
    if (isDescriptor(target) || (Files.exists(target) && !Files.isRegularFile(target))) {
      try {
        Files.write(target, bytes, StandardOpenOption.APPEND);
      } catch (IOException e) {
        throw failure(file, e, "");
      }
      return;
    }
    boolean exists = Files.exists(target);
    try {
      replace(target, bytes, ownerOnly, exists);
    } catch (IOException e) {
      if (ownerOnly || !exists || !Files.isWritable(target) || !cannotRename(target, e)) {
        throw failure(file, e, exists ? UNCHANGED : ". The file was not created");
      }
      overwrite(file, target, bytes);
    }
  }

  /** Whether the folder is read-only or the rename itself failed, unlike on a full disk. */
  private static boolean cannotRename(Path target, IOException failure) {
    return !Files.isWritable(target.resolveSibling(""))
        || (failure instanceof FileSystemException named && named.getOtherFile() != null);
  }

  private static void replace(Path target, byte[] bytes, boolean ownerOnly, boolean exists)
      throws IOException {
    // Files.createTempFile would start SecureRandom, which is slow, and would ignore the umask.
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path draft = target.resolveSibling(".draft-" + unique);
    boolean posix = target.getFileSystem().supportedFileAttributeViews().contains("posix");
    if (posix && (ownerOnly || exists)) {
      Files.createFile(
          draft,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    } else {
      Files.createFile(draft);
    }
    try {
      // Unlike a channel, a stream still works after Ctrl-C has interrupted the thread.
      try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
        out.write(bytes);
        out.getFD().sync();
      }
      if (posix && exists) {
        copyAccess(target, draft, ownerOnly);
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static void copyAccess(Path target, Path draft, boolean ownerOnly) throws IOException {
    PosixFileAttributes old = Files.readAttributes(target, PosixFileAttributes.class);
    PosixFileAttributeView fresh = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
    if (!ownerOnly) {
      fresh.setPermissions(old.permissions());
    }
    try {
      fresh.setGroup(old.group());
      fresh.setOwner(old.owner());
    } catch (FileSystemException notAllowed) {
      // Only root may give a file away, so anyone else becomes its owner.
    }
  }

  /**
   * For a file in a read-only folder, or one that is mounted into a container. The file is first
   * extended to its new length, so that a full disk fails before any old byte has changed.
   */
  private static void overwrite(Path file, Path target, byte[] bytes) throws IOException {
    String outcome = UNCHANGED;
    try (RandomAccessFile out = new RandomAccessFile(target.toFile(), "rw")) {
      long oldLength = out.length();
      int overlap = (int) Math.min(oldLength, bytes.length);
      try {
        out.seek(overlap);
        out.write(bytes, overlap, bytes.length - overlap);
        out.getFD().sync();
      } catch (IOException full) {
        out.setLength(oldLength);
        throw full;
      }
      outcome = ". The file may be partly written";
      out.seek(0);
      out.write(bytes, 0, overlap);
      out.setLength(bytes.length);
      out.getFD().sync();
    } catch (IOException e) {
      throw failure(file, e, outcome);
    }
  }

  /** Unlike {@link Path#toRealPath}, this also follows a link to a file that does not exist yet. */
  private static Path followLinks(Path file) throws IOException {
    Path target = file.toAbsolutePath();
    for (int links = 0; Files.isSymbolicLink(target) && !isDescriptor(target); links++) {
      if (links == MAX_LINKS) {
        throw new FileSystemException(file.toString(), null, "Too many levels of symbolic links");
      }
      target = target.resolveSibling(Files.readSymbolicLink(target));
    }
    return target;
  }

  /** Whether the path names a file that is already open, as /dev/stderr does after {@code 2>>}. */
  private static boolean isDescriptor(Path path) {
    return path.startsWith("/dev/fd")
        || (path.startsWith("/proc") && path.resolveSibling("").endsWith("fd"));
  }

  /** Java's own exception names the draft, or no file at all. */
  private static IOException failure(Path file, IOException cause, String outcome) {
    String reason;
    if (cause instanceof AccessDeniedException) {
      reason = "Permission denied";
    } else if (cause instanceof NoSuchFileException) {
      reason = "Its folder does not exist";
    } else {
      reason = cause instanceof FileSystemException named ? named.getReason() : cause.getMessage();
    }
    IOException failure = new FileSystemException(file.toString(), null, reason + outcome);
    failure.initCause(cause);
    return failure;
  }
}
