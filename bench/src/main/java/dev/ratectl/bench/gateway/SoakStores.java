package dev.ratectl.bench.gateway;

import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.servers.LocalMongo;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;

/**
 * The shared Redis and a mongod of the soak's own, which it can kill without harming other rows.
 */
final class SoakStores implements AutoCloseable {
  private static final String NAMESPACE = "soak";

  private final BenchmarkEnvironment environment;
  private final int mongoPort = Ports.free();

  /** Kept, because asking the environment for it would start a Redis that was killed. */
  private final String redisUri;

  private LocalServer mongo;

  SoakStores(BenchmarkEnvironment environment) {
    this.environment = environment;
    redisUri = environment.redisUri();
    startMongo();
  }

  Web2Plane open() {
    return Web2Plane.open(
        PlaneSettings.of(redisUri, mongo.uri())
            .withNamespace(NAMESPACE)
            .withTimeout(BenchmarkEnvironment.TIMEOUT));
  }

  /** Each gateway starts from the same home folder, and so shares the file of saved state. */
  HttpServerProcess startGateway() {
    return HttpServerProcess.ratectlOn(
        redisUri,
        environment,
        environment.ratectl().withHeap(256),
        NAMESPACE,
        "--mongo",
        mongo.uri());
  }

  void startMongo() {
    mongo = LocalMongo.startInstalled(environment.file("mongod-soak"), mongoPort);
  }

  void killMongo() {
    mongo.kill();
  }

  @Override
  public void close() {
    killMongo();
  }
}
