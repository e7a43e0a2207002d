package org.traugw.gateway.control.mgcp;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.runtime.Gateway;

/** Finds what a command's endpoint name and ids refer to. Calls that were not set up over MGCP stay out of its reach. */
final class Endpoints {
    private final Gateway gateway;

    Endpoints(Gateway gateway) {
        this.gateway = gateway;
    }

    /** Returns the one endpoint that a command names. */
    Endpoint named(MgcpCommand command) {
        String name = command.localName();
        if (name.equals("null") || name.matches("ds/e1-\\d+/s-\\d+/su(32|64)-\\d")) {
            throw new MgcpFailure(MgcpFailure.NO_RESOURCES, "this endpoint cannot carry a call");
        }
        if (command.isWildcard() && name.startsWith("ds/")) {
            throw new MgcpFailure(MgcpFailure.UNSUPPORTED_FUNCTION, "the command needs a single endpoint");
        }
        try {
            Endpoint endpoint = Endpoint.parse(name);
            // A call keeps its name when it has moved, even if a reload has since taken that line away.
            if (gateway.hasEndpoint(endpoint) || !connections(endpoint).isEmpty()) {
                return endpoint;
            }
        } catch (IllegalArgumentException e) {
            throw new MgcpFailure(
                    MgcpFailure.UNKNOWN_ENDPOINT, "endpoints are named ds/e1-LINE/s-TIMESLOT/suRATE-OFFSET");
        }
        throw new MgcpFailure(MgcpFailure.UNKNOWN_ENDPOINT, "no tunnel ends this endpoint");
    }

    /** Returns the test for a name with wildcards. A last {@code *} stands for all that follows (RFC 3435 2.1.2). */
    static Predicate<Endpoint> pattern(MgcpCommand command) {
        String[] wanted = command.localName().split("/", -1);
        return endpoint -> {
            String[] terms = endpoint.toString().split("/", -1);
            if (wanted.length > terms.length
                    || (wanted.length < terms.length && !wanted[wanted.length - 1].endsWith("*"))) {
                return false;
            }
            for (int i = 0; i < wanted.length; i++) {
                String term = wanted[i];
                if (term.endsWith("*")
                        ? !terms[i].startsWith(term.substring(0, term.length() - 1))
                        : !terms[i].equals(term)) {
                    return false;
                }
            }
            return true;
        };
    }

    List<Endpoint> matching(MgcpCommand command) {
        return gateway.endpoints().stream().filter(pattern(command)).toList();
    }

    /** Returns the connections of an endpoint's name. There are several when one has moved, and a new call has its place. */
    List<CallInfo> connections(Endpoint name) {
        return gateway.calls().named(name).stream()
                .filter(call -> call.origin() == CallInfo.Origin.MGCP)
                .toList();
    }

    /** Returns the one of an endpoint's connections that has this id. */
    static CallInfo withId(List<CallInfo> connections, @Nullable String id) {
        return connections.stream()
                .filter(call -> id != null && sameId(id, call.id()))
                .findFirst()
                .orElseThrow(() -> new MgcpFailure(MgcpFailure.WRONG_CONNECTION_ID, "no such connection"));
    }

    static boolean hasCallId(CallInfo call, String callId) {
        return sameId(callId, call.callId().text());
    }

    /** Ids are hexadecimal numbers, and some agents print them anew. */
    private static boolean sameId(String one, String other) {
        return one.replaceFirst("^0+", "").equalsIgnoreCase(other.replaceFirst("^0+", ""));
    }
}
