package dev.ratectl.servers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** The bundled sources of the LiteSVM node, installed into the cache with their npm packages. */
final class LiteSvmInstaller {
  private static final String LOCK_FILE = "package-lock.json";

  private LiteSvmInstaller() {}

  static boolean hasPackages() {
    return Files.isDirectory(packagesFolder(InstallCache.resource("localnet/" + LOCK_FILE)));
  }

  /**
   * Installs the node if needed, and returns the folder to run it in. Node.js finds the packages in
   * the parent folder.
   */
  static synchronized Path install() {
    Path packages =
        InstallCache.createIfAbsent(
            packagesFolder(InstallCache.resource("localnet/" + LOCK_FILE)),
            LiteSvmInstaller::installPackages);
    SortedMap<String, byte[]> sources = sources();
    CRC32 version = new CRC32();
    sources.forEach(
        (name, bytes) -> {
          version.update(name.getBytes(UTF_8));
          version.update(bytes);
        });
    return InstallCache.createIfAbsent(
        packages.resolve(Long.toHexString(version.getValue())),
        folder -> {
          for (Map.Entry<String, byte[]> source : sources.entrySet()) {
            Path file = folder.resolve(source.getKey());
            Files.createDirectories(file.getParent());
            Files.write(file, source.getValue());
          }
        });
  }

  private static Path packagesFolder(byte[] lock) {
    CRC32 version = new CRC32();
    version.update(lock);
    return InstallCache.root().resolve("localnet-" + Long.toHexString(version.getValue()));
  }

  private static void installPackages(Path folder) throws IOException {
    for (String name : new String[] {"package.json", LOCK_FILE}) {
      Files.write(folder.resolve(name), InstallCache.resource("localnet/" + name));
    }
    ExternalPrograms.requireNodeJs();
    String npm =
        ExternalPrograms.require("npm", "install it with Node.js to run the sandbox").toString();
    ExternalPrograms.Output output =
        ExternalPrograms.run(
            new ProcessBuilder(
                    npm, "ci", "--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund")
                .directory(folder.toFile()));
    if (output.exitCode() != 0) {
      throw new LocalServerException(
          "npm could not install LiteSVM: check the network and try again.\n" + output.text());
    }
  }

  private static SortedMap<String, byte[]> sources() {
    try {
      URL lock = LiteSvmInstaller.class.getResource("localnet/" + LOCK_FILE);
      URI location = lock.toURI();
      if (!location.getScheme().equals("jar")) {
        return read(Path.of(location).resolveSibling(""));
      }
      try (FileSystem jar = FileSystems.newFileSystem(location, Map.of())) {
        return read(jar.provider().getPath(location).resolveSibling(""));
      }
    } catch (IOException | URISyntaxException e) {
      throw new LocalServerException(
          "Cannot read the bundled Solana node: install ratectl again.", e);
    }
  }

  private static SortedMap<String, byte[]> read(Path root) throws IOException {
    SortedMap<String, byte[]> files = new TreeMap<>();
    try (Stream<Path> tree = Files.walk(root)) {
      for (Path file : tree.filter(Files::isRegularFile).toList()) {
        files.put(root.relativize(file).toString(), Files.readAllBytes(file));
      }
    }
    return files;
  }
}
