package dev.ratectl.shell;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("-tests.jar"))
          .importPackages("dev.ratectl");

  @Test
  void theTwoPlanesNeverImportEachOther() {
    slices()
        .matching("dev.ratectl.(chain|rules|servers)..")
        .should()
        .notDependOnEachOther()
        .check(ALL);
  }

  @Test
  void importsRunOneWay() {
    slices().matching("dev.ratectl.(*)..").should().beFreeOfCycles().check(ALL);
    slices().matching("dev.ratectl.(*).(*)..").should().beFreeOfCycles().check(ALL);
  }

  @Test
  void onlyTheTerminalPackagePrints() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.ratectl.shell.terminal")
        .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
        .check(ALL);
  }

  @Test
  void onlyTheEntryPointExits() {
    noClasses()
        .that()
        .doNotBelongToAnyOf(Ratectl.class)
        .should()
        .callMethod(System.class, "exit", int.class)
        .check(ALL);
  }

  @Test
  void onlyThePromptKnowsSpring() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.ratectl.shell..", "dev.ratectl.chain..")
        .and()
        .resideOutsideOfPackage("dev.ratectl.shell.prompt")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.springframework..")
        .check(ALL);
  }
}
