package dev.ratectl.starter;

/** WebFlux on a server that has no event loop. */
class WebFluxTomcatSystemTest extends WebFluxContract {
  WebFluxTomcatSystemTest() {
    super(WebFluxShop.ON_TOMCAT, "framework", "(boundedElastic|parallel|http-nio)-.*");
  }
}
