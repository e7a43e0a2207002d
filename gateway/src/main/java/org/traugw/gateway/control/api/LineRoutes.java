package org.traugw.gateway.control.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.IntPredicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.config.Section;
import org.traugw.gateway.config.Values;
import org.traugw.gateway.control.http.Request;
import org.traugw.gateway.control.http.Response;
import org.traugw.gateway.runtime.Gateway;
import org.traugw.gateway.runtime.Status;
import org.traugw.gateway.text.InputException;

/** Lists the lines, and takes them out of service and back. */
final class LineRoutes {
    private static final Logger LOG = LoggerFactory.getLogger(LineRoutes.class);

    private final Gateway gateway;

    LineRoutes(Gateway gateway) {
        this.gateway = gateway;
    }

    /** Returns which lines a request asks for with {@code ?line=}, or else all. */
    static IntPredicate filter(Request request) {
        List<Integer> lines = request.query().getOrDefault("line", List.of()).stream()
                .map(LineRoutes::number)
                .toList();
        return line -> lines.isEmpty() || lines.contains(line);
    }

    private static int number(String text) {
        try {
            return Values.integer(0, Integer.MAX_VALUE).apply(text);
        } catch (IllegalArgumentException e) {
            throw new InputException("line: expected a line's number", e);
        }
    }

    /** An account's name is OCTOI's only credential, so it is not for everyone who may read. */
    Response list(Request request) {
        JsonNode lines = Json.MAPPER.valueToTree(gateway.lines());
        if (!Access.isTrusted(request, gateway.config().http())) {
            lines.findParents("account").forEach(tunnel -> ((ObjectNode) tunnel).putNull("account"));
        }
        return Json.response(200, lines);
    }

    Response setService(Request request) {
        int number = number(request.variables().get(0));
        Section body = Section.root(Json.parse(request.body()), "in-service");
        if (!body.has("in-service")) {
            throw body.error("in-service", "is required");
        }
        Status.LineState line = gateway.setInService(number, body.flag("in-service", true));
        if (line.inService()) {
            LOG.info("line {} is in service", number);
        } else {
            LOG.info("line {} is out of service: it refuses new calls, and its {} go on", number, line.calls());
        }
        return Json.response(200, line);
    }
}
