package org.traugw.gateway.config;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Inputs;

/** Loads a configuration from YAML or JSON. */
public final class ConfigFile {
    private static final int MAX_CHARACTERS = 3 << 20;

    private ConfigFile() {}

    /** Loads a file, or throws an {@link InputException} with a line of text for each error. */
    public static Config load(Path file) {
        StringBuilder text = new StringBuilder();
        try (InputStream in = Inputs.open(file)) {
            Reader reader = Inputs.text(in);
            char[] chunk = new char[8192];
            for (int count; text.length() <= MAX_CHARACTERS && (count = reader.read(chunk)) >= 0; ) {
                text.append(chunk, 0, count);
            }
        } catch (IOException e) {
            throw Inputs.failure(file, e);
        }
        try {
            return parse(text.toString());
        } catch (InputException e) {
            throw new InputException(
                    String.valueOf(e.getMessage())
                            .lines()
                            .map(error -> Inputs.name(file) + ": " + error)
                            .collect(Collectors.joining("\n")),
                    e);
        }
    }

    public static Config parse(String text) {
        return parse(text, System.getenv());
    }

    static Config parse(String text, Map<String, String> environment) {
        if (text.length() > MAX_CHARACTERS) {
            throw new InputException("larger than the limit of " + (MAX_CHARACTERS >> 20) + " MiB");
        }
        VtyFile.refuse(text);
        Problems problems = Problems.ofFile();
        Element document = JsonDocument.isJson(text)
                ? JsonDocument.read(text, problems)
                : YamlDocument.read(text, MAX_CHARACTERS, problems);
        if (document instanceof Element.Empty) {
            problems.throwIfAny();
            throw new InputException("is empty; it needs at least 'tunnels'");
        }
        Config config = ConfigReader.read(document, problems, new Substitution(environment));
        problems.throwIfAny();
        return config;
    }
}
