package dev.ratectl.rules.plane;

import dev.ratectl.rules.InstalledRedis;
import dev.ratectl.servers.LocalServer;

class Redis8ScriptErrorsSystemTest extends ScriptErrorsTest {
  @Override
  LocalServer startServer() {
    return InstalledRedis.named("redis8-server");
  }
}
