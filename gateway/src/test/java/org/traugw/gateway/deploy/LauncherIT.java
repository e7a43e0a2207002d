package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.traugw.gateway.testing.Outside;

/** The scripts that start the program, in the environments that they meet. */
class LauncherIT {
    @TempDir
    Path folder;

    private Program start(Loopback site, String... environment) throws IOException {
        List<String> command = new ArrayList<>(List.of("env", "-u", "XDG_CACHE_HOME"));
        command.addAll(List.of(environment));
        command.addAll(List.of(Project.launcher(), "run", site.config().toString()));
        Program gateway = new Program(folder, command.toArray(String[]::new));
        return gateway.awaitUntil(() -> gateway.output().contains("is ready"));
    }

    /** Runs a script in the test's folder, with the launcher as $0, and returns all that it prints. */
    private String shell(String script) throws IOException {
        return Outside.run(
                "sh",
                "-ec",
                "exec 2>&1; cd \"$1\"; " + script,
                Project.launcher(),
                folder.toString(),
                Project.ROOT.toString());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            JAVA_OPTS=-XX:+UseSerialGC                                  | Serial
            JAVA_TOOL_OPTIONS=-XX:+UseG1GC                              | G1
            JDK_JAVA_OPTIONS=-Da=b "-XX:+UseParallelGC"                 | Parallel
            JAVA_OPTS=-XX:+UseContainerSupport -XX:ParallelGCThreads=2  | Shenandoah
            JAVA_TOOL_OPTIONS=-Xms128m                                  | Shenandoah
            """)
    void theCollectorIsTheOneThatIsNamedAndIsLogged(String setting, String collector) throws IOException {
        try (Program gateway = start(Loopback.write(folder, ""), setting)) {
            assertThat(gateway.output()).contains("with the " + collector + " collector");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-Xmx1001m"})
    void checkHasTheHeapOfRun(String options) throws IOException {
        String script = "JAVA_OPTS='" + options + " -XX:+PrintFlagsFinal' \"$0\" %s --help"
                + " | grep -E ' (MaxHeapSize|Use(Shenandoah|Serial)GC) '";

        assertThat(shell(script.formatted("check"))).contains("MaxHeapSize").isEqualTo(shell(script.formatted("run")));
    }

    @Test
    void jnaUnpacksIntoTheTemporaryFolderAndLeavesTheHomeAlone() throws IOException {
        Path home = Files.createDirectory(folder.resolve("home"));
        Path temporary = Files.createDirectory(folder.resolve("temporary"));
        String options = "JAVA_OPTS=-Duser.home=" + home + " -Djava.io.tmpdir=" + temporary;
        try (Program gateway = start(Loopback.write(folder, ""), options)) {
            assertThat(Files.readString(Path.of("/proc/" + gateway.pid() + "/maps")))
                    .contains(temporary + "/jna");
            assertThat(home).isEmptyDirectory();
        }
    }

    @Test
    void anAccentInThePathWorksInAnAsciiLocaleOrIsExplained() throws IOException {
        String home = "home=$(printf 'caf\\303\\251'); ";
        shell(home + "cp -R \"${0%/bin/traugw}\" $home");
        try {
            assertThat(shell(home + "LC_ALL=C $home/bin/traugw check $home/examples/fixed-calls.yaml"))
                    .contains("is valid");

            script("bin/locale", "echo ANSI_X3.4-1968");
            assertThat(shell(home + "! PATH=$PWD/bin:$PATH LC_ALL=C $home/bin/traugw --version"))
                    .contains("set LC_ALL");
        } finally {
            // This JVM may itself be unable to name the folder.
            shell(home + "rm -R $home");
        }
    }

    @Test
    void theCheckoutsScriptBuildsThroughALinkAndPrintsNoEscapeCodes() throws IOException {
        String pom = "<project><modelVersion>4.0.0</modelVersion><groupId>g</groupId><artifactId>%s</artifactId>"
                + "<version>1</version><packaging>pom</packaging>%s</project>";
        Path gateway = Files.createDirectories(folder.resolve("checkout/gateway"));
        Files.writeString(
                gateway.resolveSibling("pom.xml"), pom.formatted("all", "<modules><module>gateway</module></modules>"));
        Files.writeString(gateway.resolve("pom.xml"), pom.formatted("gateway", ""));
        // The real Maven builds an empty project, and echo stands for the program.
        script(
                "bin/mvn",
                Outside.program("mvn") + " --offline \"$@\"; bin=gateway/target/quick/traugw-1/traugw-1/bin;"
                        + " mkdir -p $bin; printf '#!/bin/sh\\necho \"$@\"\\n' >$bin/traugw; chmod +x $bin/traugw");

        assertThat(
                        shell(
                                "cp -R \"$2/traugw\" \"$2/.mvn\" checkout; ln -s checkout/traugw link; PATH=$PWD/bin:$PATH ./link ran"))
                .isEqualTo("traugw: building...\nran\n");
        assertThat(folder.resolve("gateway")).doesNotExist();
    }

    private void script(String name, String text) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        Files.writeString(file, "#!/bin/sh\nset -e\n" + text + "\n");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
    }
}
