package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.GatewayFixture;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/**
 * Headless Chromium, operated by keyboard. The browser and its driver come from PATH, so Selenium
 * downloads nothing.
 */
final class HeadlessBrowser implements AutoCloseable {
  private static final String NETWORK_NOISE =
      ".*(Failed to load resource|htmx:(sendError|afterRequest)).*";

  private final ChromeDriver driver;

  HeadlessBrowser() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(findOnPath("chromium"))
            .addArguments("--headless", "--disable-gpu", "--disable-quic", "--no-first-run")
            .addArguments("--disable-background-networking", "--disable-component-update")
            .addArguments("--disable-sync", "--disable-dev-shm-usage")
            .addArguments("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    LoggingPreferences logs = new LoggingPreferences();
    logs.enable(LogType.BROWSER, Level.WARNING);
    options.setCapability(ChromeOptions.LOGGING_PREFS, logs);
    var service =
        new ChromeDriverService.Builder().usingDriverExecutable(findOnPath("chromedriver"));
    driver = new ChromeDriver(service.build(), options);
  }

  HeadlessBrowser open(URI page) {
    driver.get(page.toString());
    return this;
  }

  HeadlessBrowser type(String id, String text) {
    return sendKeys("#" + id, Keys.chord(Keys.CONTROL, "a"), text);
  }

  HeadlessBrowser press(String selector) {
    return sendKeys(selector, Keys.ENTER);
  }

  /** Waits until the page shows the text, without reloading it. */
  HeadlessBrowser awaitText(String text) {
    GatewayFixture.eventually()
        .alias("the text " + text)
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .until(() -> driver.findElement(By.tagName("body")).getText().contains(text));
    return this;
  }

  Object evaluate(String expression) {
    return driver.executeScript("return " + expression);
  }

  /** Returns the script errors and content security policy violations since the last call. */
  List<String> consoleErrors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .filter(message -> !message.matches(NETWORK_NOISE))
        .toList();
  }

  void emulate(int width, int height, String colourScheme) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    driver.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", colourScheme))));
  }

  void allowScripts(boolean allowed) {
    driver.executeCdpCommand("Emulation.setScriptExecutionDisabled", Map.of("value", !allowed));
  }

  void saveScreenshot(String name) throws IOException {
    Path folder = Files.createDirectories(Path.of("target", "screenshots"));
    Files.write(folder.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
  }

  /** A refresh may replace the element between finding it and using it. */
  private HeadlessBrowser sendKeys(String selector, CharSequence... keys) {
    GatewayFixture.eventually()
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .untilAsserted(() -> driver.findElement(By.cssSelector(selector)).sendKeys(keys));
    return this;
  }

  private static File findOnPath(String program) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> new File(folder, program))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(
            () -> new AssertionError(program + " is not on PATH: run scripts/install-tools"));
  }

  @Override
  public void close() {
    driver.quit();
  }
}
