package org.traugw.gateway.control.api;

import java.util.HexFormat;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.OamFrame;
import org.traugw.codec.procedure.OamExchange;
import org.traugw.gateway.config.Section;
import org.traugw.gateway.control.http.Request;
import org.traugw.gateway.control.http.Response;
import org.traugw.gateway.runtime.Gateway;

/** Reads and sends a sub-slot's O&amp;M frames. */
final class OamRoutes {
    /** In hex: the BTS's last frame, and ours until the BTS has acknowledged it. */
    record State(@Nullable String received, @Nullable String pending) {}

    private final Gateway gateway;

    OamRoutes(Gateway gateway) {
        this.gateway = gateway;
    }

    Response read(Request request) {
        return after(request, exchange -> {});
    }

    Response send(Request request) {
        int octets = OamFrame.octets(
                request.variables().get(2).regionMatches(true, 0, "su8", 0, 3) ? Rate.KBIT_8 : Rate.KBIT_16);
        byte[] data = Section.root(Json.parse(request.body()), "data").required("data", text -> {
            if (!text.matches("\\p{XDigit}{" + 2 * octets + "}")) {
                throw new IllegalArgumentException(
                        "expected the " + 8 * octets + " bits as " + 2 * octets + " hex digits");
            }
            return HexFormat.of().parseHex(text);
        });
        return after(request, exchange -> exchange.send(data));
    }

    Response cancel(Request request) {
        return after(request, OamExchange::cancel);
    }

    private Response after(Request request, Consumer<OamExchange> action) {
        return SubSlotPath.answer(
                request,
                endpoint -> Json.response(200, gateway.oam(endpoint, exchange -> {
                    action.accept(exchange);
                    return new State(hex(exchange.received()), hex(exchange.pending()));
                })));
    }

    private static @Nullable String hex(byte @Nullable [] data) {
        return data == null ? null : HexFormat.of().formatHex(data);
    }
}
