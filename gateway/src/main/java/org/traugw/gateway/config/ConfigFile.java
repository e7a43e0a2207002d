package org.traugw.gateway.config;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.Inputs;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/** Loads a configuration from YAML or JSON. */
public final class ConfigFile {
    private static final int MAX_CHARACTERS = 3 << 20;

    /** A control character, or a no-break space outside a comment, as text copied from a web page has. */
    private static final Pattern INVISIBLE = Pattern.compile("(?m)[\\p{Cntrl}&&[^\\t\\r\\n]]|^[^#\\r\\n]*?\\xa0");

    private ConfigFile() {}

    /** Loads a file, or throws an {@link InputException} that names it and the line or key. */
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
            throw new InputException(Inputs.name(file) + ": " + e.getMessage(), e);
        }
    }

    public static Config parse(String text) {
        return parse(text, System.getenv());
    }

    static Config parse(String text, Map<String, String> environment) {
        if (text.length() > MAX_CHARACTERS) {
            throw new InputException("larger than the limit of " + (MAX_CHARACTERS >> 20) + " MiB");
        }
        // JSON is nearly YAML, but may be indented with tabs.
        ObjectMapper mapper = text.matches("(?s)\\s*\\{\\s*[\"/].*")
                ? JsonMapper.builder()
                        .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
                        .build()
                : new YAMLMapper();
        try (JsonParser parser = mapper.createParser(text)) {
            parser.enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION.mappedFeature());
            JsonNode document = mapper.readTree(parser);
            if (document == null || document.isNull()) {
                throw new InputException("is empty; it needs at least 'tunnels'");
            }
            JsonNode second = mapper.readTree(parser);
            if (second != null
                    && !second.isNull()
                    && !second.equals(mapper.getNodeFactory().textNode(""))) {
                throw new InputException("holds more than one document");
            }
            return ConfigReader.read(new Substitution(environment).apply(document, ""));
        } catch (JsonProcessingException e) {
            throw new InputException(describe(e, text), e);
        } catch (IOException e) {
            throw new InputException(String.valueOf(e.getMessage()), e);
        }
    }

    private static String describe(JsonProcessingException e, String text) {
        // The parser names the wrong line for these.
        Matcher invisible = INVISIBLE.matcher(text);
        if (invisible.find()) {
            int found = text.charAt(invisible.end() - 1);
            return "line " + text.substring(0, invisible.end()).lines().count() + ": has "
                    + (found == 0xa0
                            ? "a no-break space; type an ordinary one"
                            : "the control character U+%04X; is it text, in UTF-8 or UTF-16?".formatted(found));
        }
        if (e.getCause() instanceof MarkedYAMLException yaml && yaml.getProblemMark() != null) {
            int line = yaml.getProblemMark().getLine();
            boolean ipv6 = text.lines().skip(line).findFirst().orElse("").matches(".*: \\[[0-9a-fA-F:]+]:.*");
            return "line " + (line + 1) + ": " + (ipv6 ? "an IPv6 address needs quotes around it" : yaml.getProblem());
        }
        JsonLocation place = e.getLocation();
        String cause =
                String.valueOf(e.getOriginalMessage()).lines().findFirst().orElse("");
        return (place == null ? "" : "line " + place.getLineNr() + ": ") + cause.replaceFirst(": enable `.*", "");
    }
}
