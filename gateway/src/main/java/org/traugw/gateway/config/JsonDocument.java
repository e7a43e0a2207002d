package org.traugw.gateway.config;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.traugw.gateway.config.Element.Member;

/** Reads JSON, which is nearly YAML but may have comments of its own and be indented with tabs. */
final class JsonDocument {
    private static final Pattern START = Pattern.compile("\\s*(\\{\\s*[\"/]|/[/*])");
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .build();

    private JsonDocument() {}

    static boolean isJson(String text) {
        return START.matcher(text).lookingAt();
    }

    static Element read(String text, Problems problems) {
        try (JsonParser parser = FACTORY.createParser(text)) {
            try {
                Element document = parser.nextToken() == null ? new Element.Empty(1) : element(parser, problems);
                if (parser.nextToken() != null) {
                    problems.add(line(parser), "", "a second document starts here; a file holds only one");
                }
                return document;
            } catch (JsonProcessingException e) {
                throw SyntaxErrors.ofJson(e, text, parser.currentLocation().getLineNr());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Element of(JsonNode tree, Problems problems) {
        try (JsonParser parser = tree.traverse()) {
            return tree.isMissingNode() || parser.nextToken() == null
                    ? new Element.Empty(1)
                    : element(parser, problems);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Element element(JsonParser parser, Problems problems) throws IOException {
        int line = line(parser);
        if (parser.hasToken(JsonToken.START_OBJECT)) {
            Map<String, Member> members = new LinkedHashMap<>();
            while (parser.nextToken() != JsonToken.END_OBJECT) {
                String key = parser.currentName();
                int keyLine = line(parser);
                parser.nextToken();
                problems.putOnce(members, key, new Member(keyLine, element(parser, problems)));
            }
            return new Element.Mapping(line, members);
        }
        if (parser.hasToken(JsonToken.START_ARRAY)) {
            List<Member> members = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                members.add(new Member(line(parser), element(parser, problems)));
            }
            return new Element.Sequence(line, members);
        }
        return parser.hasToken(JsonToken.VALUE_NULL)
                ? new Element.Empty(line)
                : new Element.Scalar(line, parser.getText());
    }

    private static int line(JsonParser parser) {
        return parser.currentTokenLocation().getLineNr();
    }
}
