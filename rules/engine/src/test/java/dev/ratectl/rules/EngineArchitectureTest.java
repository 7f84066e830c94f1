package dev.ratectl.rules;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.IncidentPlan;
import dev.ratectl.rules.incident.IncidentState;
import dev.ratectl.rules.revision.Drift;
import dev.ratectl.rules.revision.Plan;
import org.junit.jupiter.api.Test;

class EngineArchitectureTest {
  private static final JavaClasses ENGINE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("dev.ratectl.rules");

  @Test
  void packagesImportEachOtherOneWay() {
    slices().matching("dev.ratectl.(**)").should().beFreeOfCycles().check(ENGINE);
  }

  @Test
  void theModelMatchingAndPlanningTouchNoIoAndNoSpring() {
    noClasses()
        .that()
        .resideInAnyPackage("..rules.model", "..rules.match", "..rules.diff", "..rules.limit")
        .or()
        .belongToAnyOf(
            Plan.class, Drift.class, IncidentPlan.class, Action.class, IncidentState.class)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "java.io..",
            "java.nio.file..",
            "java.nio.channels..",
            "org.springframework..",
            "io.lettuce..",
            "com.mongodb..",
            "..rules.redis",
            "..rules.mongo")
        .check(ENGINE);
  }

  @Test
  void onlyOnePackageKnowsSpringOrTheMongoDriver() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..rules.mongo")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.springframework..", "com.mongodb..")
        .check(ENGINE);
  }

  @Test
  void theEngineNeverPrints() {
    com.tngtech.archunit.library.GeneralCodingRules.NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS.check(
        ENGINE);
  }
}
