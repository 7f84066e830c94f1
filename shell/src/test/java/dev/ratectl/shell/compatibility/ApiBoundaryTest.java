package dev.ratectl.shell.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import dev.ratectl.shell.ArchitectureTest;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jetbrains.annotations.ApiStatus;
import org.junit.jupiter.api.Test;

/** A type becomes API only on purpose, because every later release must then keep it. */
class ApiBoundaryTest {
  /** The API types that no release has had yet. */
  private static final List<String> UNRELEASED_API =
      List.of(
          "dev.ratectl.rules.enforce.WhenUnloaded",
          "dev.ratectl.rules.model.HostPattern",
          "dev.ratectl.rules.model.RequestValues",
          "dev.ratectl.starter.ReactiveIdentityResolver");

  private static final List<JavaClass> NOT_MARKED_INTERNAL =
      ArchitectureTest.ALL.stream().filter(type -> isVisible(type) && !isInternal(type)).toList();

  static Set<String> apiTypes() {
    Set<String> types = new TreeSet<>(UNRELEASED_API);
    Release.all().forEach(release -> types.addAll(release.lines("java-types.txt")));
    return types;
  }

  @Test
  void everyPublicTypeIsListedAsApiOrMarkedInternal() {
    assertThat(NOT_MARKED_INTERNAL)
        .filteredOn(JavaClass::isTopLevelClass)
        .map(JavaClass::getName)
        .isNotEmpty()
        .isSubsetOf(apiTypes());
  }

  @Test
  void everyWayFromTheApiToAnInternalTypeIsDeprecatedOrInternal() {
    List<JavaMember> members =
        NOT_MARKED_INTERNAL.stream().flatMap(type -> type.getMembers().stream()).toList();

    assertThat(members)
        .filteredOn(member -> isPublicOrProtected(member))
        .filteredOn(m -> m.getAllInvolvedRawTypes().stream().anyMatch(ApiBoundaryTest::isInternal))
        .filteredOn(member -> !member.isAnnotatedWith(Deprecated.class))
        .filteredOn(member -> !member.isAnnotatedWith(ApiStatus.Internal.class))
        .isEmpty();
  }

  private static boolean isVisible(JavaClass type) {
    return isPublicOrProtected(type)
        && type.getEnclosingClass().map(ApiBoundaryTest::isVisible).orElse(true);
  }

  private static boolean isPublicOrProtected(HasModifiers element) {
    return element.getModifiers().contains(JavaModifier.PUBLIC)
        || element.getModifiers().contains(JavaModifier.PROTECTED);
  }

  private static boolean isInternal(JavaClass type) {
    return type.isAnnotatedWith(ApiStatus.Internal.class)
        || type.getPackage().isAnnotatedWith(ApiStatus.Internal.class)
        || type.getEnclosingClass().map(ApiBoundaryTest::isInternal).orElse(false);
  }
}
