package dev.ratectl.starter;

/** Reactor Netty applies the forwarded headers, whoever sent them. */
class WebFluxNettyNativeSystemTest extends WebFluxContract {
  WebFluxNettyNativeSystemTest() {
    super(WebFluxShop.ON_NETTY, "web-server", "(reactor-http|parallel)-.*");
  }
}
