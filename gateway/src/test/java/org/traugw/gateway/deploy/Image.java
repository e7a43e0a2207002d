package org.traugw.gateway.deploy;

import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.api.command.BuildImageCmd;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.testcontainers.DockerClientFactory;
import org.traugw.gateway.testing.Outside;

/** The image of {@code docker/Dockerfile}, built on base images that are made of this machine's files. Nothing is pulled. */
final class Image implements AutoCloseable {
    /** The JDK from which the image's runtime is linked. */
    private static final Path JDK =
            Path.of(System.getenv().getOrDefault("TRAUGW_IMAGE_JDK", System.getProperty("java.home")));

    private static final Pattern LIBRARY = Pattern.compile("(/\\S+) \\(0x");

    private final DockerClient engine;
    private final String name = "traugw-test-" + UUID.randomUUID();
    private final List<String> made = new ArrayList<>();

    Image() {
        String host = System.getenv().getOrDefault("DOCKER_HOST", "unix:///var/run/docker.sock");
        Outside.file(host.replace("unix://", ""));
        engine = DockerClientFactory.instance().client();
    }

    /** Returns the image's name. */
    String build(Path folder) throws IOException {
        Path home = JDK.toRealPath();
        Set<String> system = withLibraries(
                Path.of("/bin/sh"),
                Path.of("/usr/bin/dirname"),
                home.resolve("lib/server/libjvm.so"),
                home.resolve("lib/libzip.so"),
                home.resolve("bin/java"));
        system.removeIf(file -> file.startsWith(home.toString()));
        // Netty's epoll library needs these parts of glibc, which not every JDK does.
        Path libc = Path.of(system.stream()
                .filter(file -> file.endsWith("/libc.so.6"))
                .findFirst()
                .orElseThrow());
        // The codecs stand in for the packages that the Dockerfile would install.
        Stream.of("librt.so.1", "libdl.so.2", "libopencore-amrnb.so.0", "libgsm.so.1")
                .forEach(part -> system.add(libc.resolveSibling(part).toString()));
        String base = fromScratch(folder, "base", system.stream(), "/bin");
        String jdk =
                fromScratch(folder, "jdk", Stream.concat(system.stream(), Stream.of(home.toString())), home + "/bin");

        return build(
                "gateway",
                engine.buildImageCmd()
                        .withBaseDirectory(Project.ROOT.toFile())
                        .withDockerfile(
                                Project.ROOT.resolve("docker/Dockerfile").toFile())
                        .withBuildArg("JDK_IMAGE", jdk)
                        .withBuildArg("BASE_IMAGE", base)
                        .withBuildArg("CODEC_PACKAGES", ""));
    }

    private String build(String tag, BuildImageCmd command) {
        String image = name + ":" + tag;
        command.withTags(Set.of(image))
                .withNetworkMode("none")
                .withForcerm(true)
                .start()
                .awaitImageId(3, TimeUnit.MINUTES);
        made.add(0, image);
        return image;
    }

    private static Set<String> withLibraries(Path... programs) {
        Set<String> files = new TreeSet<>();
        for (Path program : programs) {
            files.add(program.toString());
            LIBRARY.matcher(Outside.run("ldd", program.toString()))
                    .results()
                    .forEach(found -> files.add(found.group(1)));
        }
        return files;
    }

    private String fromScratch(Path folder, String tag, Stream<String> files, String path) throws IOException {
        Files.writeString(folder.resolve("Dockerfile"), "FROM scratch\nCOPY . /\nENV PATH=" + path);
        Path context = folder.resolve(tag + ".tar");
        // Debian's JDK has dangling links; the sources and class archives are only bulk.
        Stream<String> tar = Stream.of(
                "tar",
                "--create",
                "--dereference",
                "--hard-dereference",
                "--ignore-failed-read",
                "--exclude=src.zip",
                "--exclude=*.jsa",
                "--file=" + context,
                "--directory=" + folder,
                "Dockerfile");
        Outside.run(Stream.concat(tar, files).toArray(String[]::new));
        try (InputStream in = Files.newInputStream(context)) {
            return build(tag, engine.buildImageCmd(in));
        }
    }

    @Override
    public void close() {
        made.forEach(image -> engine.removeImageCmd(image).withForce(true).exec());
    }
}
