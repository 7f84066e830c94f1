package dev.ratectl.shell;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import dev.ratectl.chain.ChainException;
import dev.ratectl.rules.RulesException;
import dev.ratectl.shell.framework.spec.Command;
import org.junit.jupiter.api.Test;

public class ArchitectureTest {
  /** The classes of the shell and of every module that it ships. */
  public static final JavaClasses ALL =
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
    slices()
        .matching("dev.ratectl.shell.commands.(chain|web2)..")
        .should()
        .notDependOnEachOther()
        .check(ALL);
  }

  @Test
  void importsRunOneWay() {
    slices().matching("dev.ratectl.(*)..").should().beFreeOfCycles().check(ALL);
    slices().matching("dev.ratectl.(*).(*)..").should().beFreeOfCycles().check(ALL);
    slices().matching("dev.ratectl.shell.(*).(*)..").should().beFreeOfCycles().check(ALL);
    slices().matching("dev.ratectl.(**)").should().beFreeOfCycles().check(ALL);
  }

  @Test
  void eachPartOfTheShellUsesOnlyThePartsBelowIt() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitectureIgnoring(
            not(resideInAPackage("dev.ratectl.shell..")))
        .layer("startup")
        .definedBy("dev.ratectl.shell.startup")
        .layer("entry point")
        .definedBy("dev.ratectl.shell")
        .layer("prompt")
        .definedBy("dev.ratectl.shell.prompt")
        .layer("commands")
        .definedBy("dev.ratectl.shell.commands..")
        .layer("comparison")
        .definedBy("dev.ratectl.shell.comparison..")
        .layer("report")
        .definedBy("dev.ratectl.shell.report")
        .layer("framework")
        .definedBy("dev.ratectl.shell.framework..")
        .whereLayer("startup")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("entry point")
        .mayOnlyBeAccessedByLayers("startup")
        .whereLayer("prompt")
        .mayOnlyBeAccessedByLayers("entry point")
        .whereLayer("commands")
        .mayOnlyBeAccessedByLayers("entry point", "prompt")
        .whereLayer("comparison")
        .mayOnlyBeAccessedByLayers("commands")
        .whereLayer("report")
        .mayOnlyBeAccessedByLayers("commands", "comparison")
        .check(ALL);
  }

  @Test
  void theCommandGroupsOfAPlaneShareCodeOnlyThroughSupport() {
    slices()
        .matching("dev.ratectl.shell.commands.(chain|web2).(*)")
        .should()
        .notDependOnEachOther()
        .ignoreDependency(DescribedPredicate.alwaysTrue(), resideInAPackage("..support"))
        .check(ALL);
  }

  /** Settings parse the addresses of both planes, and failures translate their exceptions. */
  @Test
  void outsideItsSettingsTheFrameworkKnowsNeitherPlane() {
    noClasses()
        .that()
        .resideInAPackage("dev.ratectl.shell.framework..")
        .and()
        .resideOutsideOfPackage("..settings")
        .should()
        .dependOnClassesThat(
            resideInAnyPackage(
                    "dev.ratectl.chain..", "dev.ratectl.rules..", "dev.ratectl.gateway..")
                .and(not(resideInAPackage("dev.ratectl.rules.text")))
                .and(not(belongToAnyOf(ChainException.class, RulesException.class))))
        .check(ALL);
  }

  @Test
  void everyCommandIsNamedAndPlacedAsOne() {
    classes()
        .that()
        .implement(Command.class)
        .should()
        .haveSimpleNameEndingWith("Command")
        .andShould()
        .resideInAnyPackage("dev.ratectl.shell.commands..", "dev.ratectl.shell.framework.builtin")
        .check(ALL);
  }

  @Test
  void onlyTheOutputPackagePrints() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.ratectl.shell.framework.output")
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
