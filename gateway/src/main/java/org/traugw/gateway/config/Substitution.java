package org.traugw.gateway.config;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Inputs;
import org.traugw.gateway.text.Names;

/**
 * Fills in {@code ${NAME}}, {@code ${NAME:-default}} and {@code ${file:PATH}}. It works on parsed values, so that what is
 * filled in can never change the document's structure.
 */
final class Substitution implements UnaryOperator<String> {
    private static final Pattern REFERENCE = Pattern.compile("\\$\\{(?:file:([^}]+)|(\\w+)(?::-([^}]*))?)}");
    private static final int MAX_FILE = 4096;

    private final Map<String, String> environment;
    /** Each is read once, so that all aliases of a value agree. */
    private final Map<Path, String> files = new HashMap<>();

    Substitution(Map<String, String> environment) {
        this.environment = environment;
    }

    @Override
    public String apply(String text) {
        return REFERENCE.matcher(text).replaceAll(found -> Matcher.quoteReplacement(value(found)));
    }

    private String value(MatchResult reference) {
        if (reference.group(1) != null) {
            return files.computeIfAbsent(Path.of(reference.group(1)), Substitution::read);
        }
        String value = environment.getOrDefault(reference.group(2), "");
        if (value.isEmpty() && reference.group(3) == null) {
            throw new InputException("the environment variable " + Names.quote(reference.group(2)) + " is not set");
        }
        return value.isEmpty() ? reference.group(3) : value;
    }

    private static String read(Path file) {
        try (InputStream in = Inputs.open(file)) {
            byte[] content = in.readNBytes(MAX_FILE + 1);
            if (content.length > MAX_FILE) {
                throw new InputException(file + ": longer than " + MAX_FILE + " octets");
            }
            StringWriter text = new StringWriter();
            Inputs.text(new ByteArrayInputStream(content)).transferTo(text);
            return text.toString().strip();
        } catch (IOException e) {
            throw Inputs.failure(file, e);
        }
    }
}
