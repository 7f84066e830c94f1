package dev.ratectl.starter;

/** Spring applies the forwarded headers, and removes them before any filter runs. */
class WebFluxNettyFrameworkSystemTest extends WebFluxContract {
  WebFluxNettyFrameworkSystemTest() {
    super(WebFluxShop.ON_NETTY, "framework", "(reactor-http|parallel)-.*");
  }
}
