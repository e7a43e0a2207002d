package org.traugw.gateway;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("org.traugw");

    /** From the top down. */
    private static final List<String> WINGS =
            List.of("cli", "tools", "control", "runtime", "config", "media", "channel", "abis", "wire", "net", "text");

    private static String[] packages(List<String> wings) {
        return wings.stream().map(wing -> "org.traugw.gateway." + wing + "..").toArray(String[]::new);
    }

    @Test
    void eachWingUsesOnlyThoseBelowIt() {
        classes()
                .that()
                .resideInAPackage("org.traugw.gateway..")
                .should()
                .resideInAnyPackage(packages(WINGS))
                .check(CLASSES);
        for (int i = 1; i < WINGS.size(); i++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(List.of(WINGS.get(i))))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(WINGS.subList(0, i)))
                    .check(CLASSES);
        }
    }

    @Test
    void theWireHasNoSocketClockOrCounter() {
        noClasses()
                .that()
                .resideInAPackage("org.traugw.gateway.wire..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.traugw.gateway.net..", "org.traugw.metrics..", "io.netty.channel..", "java.time..")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(CLASSES);
    }

    @Test
    void noTwoClassesOfTheGatewayShareAName() {
        assertThat(CLASSES.stream()
                        .filter(type ->
                                type.isTopLevelClass() && !type.getPackageName().startsWith("org.traugw.codec"))
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.equals("package-info")))
                .doesNotHaveDuplicates();
    }

    @Test
    void packagesDependOneWay() {
        slices().matching("org.traugw.(**)").should().beFreeOfCycles().check(CLASSES);
        noClasses()
                .that()
                .resideOutsideOfPackage("org.traugw.codec..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.traugw.codec.internal")
                .check(CLASSES);
    }

    @Test
    void theCodecHasNoNetworkThreadsOrClock() {
        noClasses()
                .that()
                .resideInAPackage("org.traugw.codec..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "io.netty..", "java.net..", "java.nio.file..", "java.time..", "java.util.concurrent..")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(CLASSES);
    }
}
