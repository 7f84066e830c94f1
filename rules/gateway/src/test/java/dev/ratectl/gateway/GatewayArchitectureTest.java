package dev.ratectl.gateway;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class GatewayArchitectureTest {
  private static final JavaClasses CLASSES = new ClassFileImporter().importPath("target/classes");

  @Test
  void importsBetweenPackagesRunOneWay() {
    slices().matching("dev.ratectl.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void theCheckPortUsesNoTomcatClass() {
    noClasses()
        .that()
        .resideInAPackage("..check..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache..", "jakarta..")
        .check(CLASSES);
  }

  @Test
  void theCheckPortDependsOnNeitherSpringNorTheAdminCode() {
    noClasses()
        .that()
        .resideInAnyPackage("..check..", "..identity..", "..metrics..", "..gateway.http..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.springframework..", "..admin..", "..api..", "..dashboard..")
        .check(CLASSES);
  }
}
