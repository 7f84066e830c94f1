package dev.ratectl.rules.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.model.Request;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Checks that each example set does what its comments say, for a caller that sends 1000 requests.
 */
class ExampleRulesTest {
  private static final Path EXAMPLES =
      Path.of(System.getProperty("ratectl.checkout"), "rules", "examples");

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          # set,            user, plan,       request,                  gap in s, rule, allowed
          public-api,       ,     ,           GET /api/items,             0,  anonymous,        20
          public-api,       ,     ,           GET /api/items,             1,  anonymous,        1000
          public-api,       ann,  ,           POST /api/items,            0,  signed-in,        100
          public-api,       ann,  ,           POST /api/items,            0,  writes-trial,     30
          public-api,       ,     ,           GET /api/search,            0,  search-anonymous, 10
          public-api,       ann,  ,           GET /api/search/books,      0,  search-signed-in, 60
          login-protection, ,     ,           POST /login,                0,  login,            5
          login-protection, ,     ,           POST /login,                20, login,            50
          login-protection, ,     ,           GET /login,                 0,  fallback,         1000
          login-protection, ann,  ,           POST /login/code,           0,  second-factor,    5
          login-protection, ,     ,           POST /password/reset,       0,  password-reset,   3
          login-protection, ,     ,           POST /signup,               0,  sign-up,          10
          saas-plans,       ,     ,           GET /api/projects,          0,  fallback,         30
          saas-plans,       ann,  trial,      GET /api/projects,          0,  free,             10
          saas-plans,       ann,  pro,        GET /api/projects,          0,  pro,              50
          saas-plans,       ann,  enterprise, GET /api/projects,          0,  enterprise,       500
          saas-plans,       ann,  enterprise, GET /api/projects/7/export, 0,  exports,          5
          """)
  void eachRuleAllowsTheExpectedNumberOfRequests(
      String set, String user, String plan, String line, long gap, String rule, long allowed) {
    RuleFile file = RuleFile.read(EXAMPLES.resolve(set + ".yaml"));
    RuleSetSimulation simulation = new RuleSetSimulation(file.rules(), 1000);
    Request request =
        Request.of("203.0.113.7", line.split(" ")[1])
            .withMethod(line.split(" ")[0])
            .withUser(user, plan);

    IntStream.range(0, 1000)
        .forEach(i -> simulation.decide(new LogRequest(i * gap * 1000, request)));

    assertThat(simulation.byRule().get(rule).allowed()).isEqualTo(allowed);
    assertThat(file.warnings()).isEmpty();
  }
}
