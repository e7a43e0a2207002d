package org.traugw.gateway.control.api;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.util.NetUtil;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.traugw.gateway.control.http.Response;
import org.traugw.gateway.control.http.Router;
import org.traugw.gateway.text.Names;

/**
 * Holds requests to {@code http.hosts}. A web page can point its own name at the gateway (DNS rebinding), but its requests
 * still bear that name.
 */
public final class AllowedHosts implements Router.Guard {
    private final Supplier<List<String>> hosts;

    public AllowedHosts(Supplier<List<String>> hosts) {
        this.hosts = hosts;
    }

    @Override
    public Optional<Response> check(String path, HttpHeaders headers) {
        List<String> allowed = hosts.get();
        // Probes come by whatever address the process was given, and learn nothing of the calls.
        if (allowed.isEmpty() || Router.isProbe(path)) {
            return Optional.empty();
        }
        // Several such headers join to a name that is never listed.
        String host = String.join(",", headers.getAll(HttpHeaderNames.HOST)).replaceFirst(":\\d*$", "");
        return allowed.stream().map(AllowedHosts::canonical).anyMatch(canonical(host)::equals)
                ? Optional.empty()
                : Optional.of(Json.error(421, "the host " + Names.quote(host) + " is not in http.hosts"));
    }

    /** An IPv6 address has many spellings, and a name may end in the root's dot. */
    private static String canonical(String host) {
        byte[] address = NetUtil.createByteArrayFromIpAddressString(host);
        return address == null
                ? host.toLowerCase(Locale.ROOT).replaceFirst("\\.$", "")
                : NetUtil.bytesToIpAddress(address);
    }
}
